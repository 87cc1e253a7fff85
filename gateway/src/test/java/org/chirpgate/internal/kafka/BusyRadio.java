package org.chirpgate.internal.kafka;

import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.chirpgate.Channel;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.live.RadioSetup;
import org.chirpgate.internal.radio.SourceAddress;
import org.chirpgate.internal.region.ChannelChoice;
import org.chirpgate.internal.region.Polarity;
import org.chirpgate.internal.simulate.Air;
import org.chirpgate.internal.simulate.Transmission;

/**
 * A radio of one narrow channel, cut into periods with one frame each. A frame fills nine tenths of its period, so
 * almost any handover cuts one. Its payload names the radio and the period.
 */
public record BusyRadio(int number) {
    public static final double RATE_HZ = 125e3;
    public static final double PERIOD_SECONDS = 0.2;
    public static final int PERIOD_SAMPLES = 25_000;
    public static final RadioDescription BAND = new RadioDescription(
            RATE_HZ,
            868.1e6,
            SampleFormat.CS8,
            List.of(Channel.of(868_100_000, 125e3).withSpreadingFactors(9, 9)));

    public byte[] payload(int period) {
        return ByteBuffer.allocate(18)
                .put((byte) 0x40)
                .putInt(number)
                .putInt(period)
                .array();
    }

    public static int periodOf(byte[] payload) {
        return ByteBuffer.wrap(payload).getInt(5);
    }

    private Transmission frame(int period) {
        return Transmission.of(9, payload(period))
                .channel(868_100_000, 125e3)
                .startSeconds(0.004 + 0.001 * ((period + number) % 7))
                .snrDb(5)
                .build();
    }

    /** Returns the true {@code tmst} of a period's frame. */
    public double endMicros(int period) {
        return (period * PERIOD_SECONDS + frame(period).endSeconds()) * 1e6;
    }

    public ByteBuffer samples(int period) {
        return new Air(RATE_HZ, 868.1e6, 0.05, List.of(frame(period)), 1000L * period + number)
                .next(PERIOD_SAMPLES, SampleFormat.CS8);
    }

    /** Returns how a feed reads such a radio from a socket. */
    public static RadioSetup setup(ServerSocket socket) {
        return new RadioSetup(
                SourceAddress.parse("tcp://127.0.0.1:" + socket.getLocalPort() + "?rate=125k&center=868.1M&format=cs8"),
                new ChannelChoice(null, BAND.channels(), List.of(9), Polarity.NORMAL, Channel.Ldro.AUTO, null),
                List.of(),
                0);
    }

    public static List<BusyRadio> several(int count) {
        return IntStream.range(0, count).mapToObj(BusyRadio::new).toList();
    }
}
