package org.chirpgate.internal.transmit;

/**
 * A signal with its time.
 *
 * @param epoch that of the {@link Transmitter.Timing} from which the start was worked out
 * @param startSample the receiving radio's sample at which the signal's time 0 leaves the antenna
 * @param payloadHex what it carries, as a packet would show it, by which its copies are told from uplinks
 */
public record TxBurst(long epoch, long startSample, TxSignal signal, String payloadHex) {}
