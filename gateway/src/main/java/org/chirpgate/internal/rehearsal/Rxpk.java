package org.chirpgate.internal.rehearsal;

/**
 * An uplink as a Semtech UDP server gets it.
 *
 * @param dataRate such as {@code SF7BW125}
 * @param data the payload in Base64
 */
public record Rxpk(long tmst, long freqHz, String dataRate, int rssiDbm, double snrDb, String data) {}
