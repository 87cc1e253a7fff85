package org.chirpgate.internal.fsk.demodulate;

import java.util.HexFormat;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.chirpgate.FskChannel;
import org.chirpgate.Packet;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.channel.PendingPacket;
import org.chirpgate.internal.fsk.phy.FskFrame;

/**
 * Measures one channel's frames, and puts them in the user's units.
 *
 * @param index the channel's place in its radio's list
 * @param residualHz where its nominal centre lies in its samples
 * @param radioSeconds gives the radio's time for a time of the history, in chips
 * @param packets takes each frame that has been read to its end
 */
public record FskMeter(
        int radio,
        int index,
        FskChannel channel,
        double residualHz,
        ChannelHistory history,
        DoubleUnaryOperator radioSeconds,
        Consumer<PendingPacket> packets) {

    /** A floor further below what lies under the frame than this is taken to be a muted radio's, and raised. */
    private static final double MAX_INTERFERENCE = 1e5;

    /** Reports a frame that was read from the history's samples from {@code first} on. */
    void report(long first, FskLock lock, FskReading reading, byte[] body, boolean good) {
        double signal = reading.signalPower();
        // The floor is too high on a channel that is never quiet.
        double noise = Math.clamp(history.noisePower(), reading.otherPower() / MAX_INTERFERENCE, reading.otherPower());
        double sync = syncSample(first, lock);
        ReceivedFsk packet = new ReceivedFsk(
                radio,
                index,
                channel,
                Math.max(0, seconds(sync - 8 * FskFrame.PREAMBLE_BYTES * BitFilter.SAMPLES)),
                seconds(first + reading.end()),
                good ? Packet.Crc.OK : Packet.Crc.BAD,
                HexFormat.of().formatHex(FskFrame.payload(body)),
                10 * Math.log10(signal / noise),
                10 * Math.log10(signal * history.powerScale()),
                reading.radiansPerBit() / (2 * Math.PI) * channel.bitRate() - residualHz);
        packets.accept(new PendingPacket(packet, nowSeconds(), seconds(sync)));
    }

    /** Returns the meter of the same channel on another antenna. */
    FskMeter on(ChannelHistory antenna, Consumer<PendingPacket> taker) {
        return new FskMeter(radio, index, channel, residualHz, antenna, radioSeconds, taker);
    }

    /** Returns the radio's time of the history's end. */
    double nowSeconds() {
        return seconds(2.0 * history.now());
    }

    /** Returns the radio's time of the sync word of a frame that is read from {@code first} on. */
    double syncSeconds(long first, FskLock lock) {
        return seconds(syncSample(first, lock));
    }

    private static double syncSample(long first, FskLock lock) {
        return first + lock.start() + Pattern.PREAMBLE_BITS * BitFilter.SAMPLES;
    }

    private double seconds(double sample) {
        return radioSeconds.applyAsDouble(sample / 2);
    }
}
