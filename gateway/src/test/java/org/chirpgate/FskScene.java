package org.chirpgate;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.chirpgate.internal.channel.FskCounts;
import org.chirpgate.internal.simulate.Air;
import org.chirpgate.internal.simulate.FrameBuilder;
import org.chirpgate.internal.simulate.FskTransmission;
import org.chirpgate.internal.simulate.Interferer;
import org.chirpgate.internal.simulate.SimulatedFrame;

/** Simulated frames on a radio with an FSK channel, and what a receiver makes of them. */
public final class FskScene {
    public static final FskChannel CHANNEL = FskChannel.of(868_800_000);
    static final double NOISE_RMS = 0.001;
    static final double RATE_HZ = 500e3;

    final List<SimulatedFrame> frames = new ArrayList<>();
    final List<Interferer> bursts = new ArrayList<>();

    /** Of the last receiver. */
    FskStatistics counts = FskCounts.NONE;

    /** Long enough for the noise floor to be known, so that the first frame has to open the gate. */
    double endSeconds = 0.05;

    private final Random random = new Random(1);
    private final double rateHz;
    private final double centerHz;
    private final List<AnyChannel> channels;

    public FskScene(double rateHz, double centerHz, AnyChannel... channels) {
        this.rateHz = rateHz;
        this.centerHz = centerHz;
        this.channels = List.of(channels);
    }

    /** The radio's centre lies outside the channel, as it does in a plan. */
    FskScene() {
        this(RATE_HZ, CHANNEL.freqHz() - 125e3, CHANNEL);
    }

    /** Returns the SNR in 125 kHz. */
    static double snrDb(double ebN0Db) {
        return ebN0Db + 10 * Math.log10(50e3 / 125e3);
    }

    /** Starts a random payload shortly after the other frames, from a crystal up to 20 ppm off. */
    FskTransmission.Builder next(int length) {
        byte[] payload = new byte[length];
        random.nextBytes(payload);
        return FskTransmission.of(CHANNEL, payload)
                .startSeconds(endSeconds + random.nextDouble(0.005, 0.01))
                .ppm(random.nextDouble(-20, 20))
                .snrDb(15);
    }

    SimulatedFrame add(FrameBuilder<?> builder) {
        frames.add(builder.build());
        endSeconds = Math.max(endSeconds, frames.getLast().endSeconds());
        return frames.getLast();
    }

    /** Returns the samples as floats. They end with the last frame's. */
    ByteBuffer samples() {
        return new Air(rateHz, centerHz, NOISE_RMS, frames, bursts, 2)
                .next((int) Math.ceil(endSeconds * rateHz), SampleFormat.CF32);
    }

    List<AnyPacket> receive() {
        return receive(samples());
    }

    public List<AnyPacket> receive(ByteBuffer samples) {
        return receive(1, receiver -> receiver.push(0, samples));
    }

    List<AnyPacket> receive(int threads, Consumer<Receiver> feed) {
        List<AnyPacket> packets = new ArrayList<>();
        try (Receiver receiver = Receiver.builder()
                .radio(rateHz, centerHz, SampleFormat.CF32, channels)
                .backend("vector")
                .threads(threads)
                .build(packets::add, packets::add)) {
            feed.accept(receiver);
            receiver.drain(0);
            counts = receiver.fskStatistics();
        }
        return packets;
    }

    List<String> sent() {
        return frames.stream()
                .map(frame -> HexFormat.of().formatHex(frame.payload()))
                .toList();
    }

    /** Returns the payloads of the packets whose CRC holds. */
    static List<String> good(List<AnyPacket> packets) {
        return packets.stream()
                .filter(packet -> packet.crc() == Packet.Crc.OK)
                .map(AnyPacket::payloadHex)
                .toList();
    }
}
