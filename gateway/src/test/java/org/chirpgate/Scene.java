package org.chirpgate;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.chirpgate.internal.simulate.Air;
import org.chirpgate.internal.simulate.Interferer;
import org.chirpgate.internal.simulate.Transmission;

/** Simulated frames on one radio, and what a receiver makes of them. */
public final class Scene {
    public static final long FREQ_HZ = 868_100_000;

    private final Random random = new Random(1);
    private final List<Transmission> frames = new ArrayList<>();
    private final List<Interferer> bursts = new ArrayList<>();
    private final Radio radio;
    private double endSeconds;
    private long airSeed = 2;

    public Scene(double rateHz, SampleFormat format, Channel... channels) {
        radio = new Radio(rateHz, FREQ_HZ, format, List.of(channels));
    }

    /** One channel at twice its bandwidth. */
    public Scene(Channel channel) {
        this(2 * channel.bandwidthHz(), SampleFormat.CF32, channel);
    }

    public static Channel channel(int minSf, int maxSf) {
        return Channel.of(FREQ_HZ, 125e3).withSpreadingFactors(minSf, maxSf);
    }

    /** Returns the SNR that Semtech quotes as the limit of an SF. */
    public static double floorDb(int sf) {
        return 10 - 2.5 * sf;
    }

    /** Gives it other noise and other fades. */
    public Scene seed(long seed) {
        airSeed = seed;
        return this;
    }

    public Radio radio() {
        return radio;
    }

    public List<Transmission> frames() {
        return frames;
    }

    /** Starts a random payload on the first channel, shortly after the other frames, from a crystal up to 20 ppm off. */
    public Transmission.Builder next(int sf, int length) {
        byte[] payload = new byte[length];
        random.nextBytes(payload);
        Channel channel = radio.channels().getFirst();
        return Transmission.of(sf, payload)
                .channel(channel.freqHz(), channel.bandwidthHz())
                .startSeconds(endSeconds + random.nextDouble(1, 3) * (1 << sf) / channel.bandwidthHz())
                .ppm(random.nextDouble(-20, 20) * Math.min(1, channel.bandwidthHz() / 125e3));
    }

    public Transmission add(Transmission.Builder builder) {
        Transmission frame = builder.build();
        frames.add(frame);
        endSeconds = Math.max(endSeconds, frame.endSeconds());
        return frame;
    }

    public void add(Interferer burst) {
        bursts.add(burst);
    }

    /** Returns the samples, which end with the last frame's. */
    public ByteBuffer samples() {
        int count = (int) Math.ceil(endSeconds * radio.sampleRateHz());
        return new Air(radio.sampleRateHz(), FREQ_HZ, 0.01, frames, bursts, airSeed).next(count, radio.format());
    }

    public List<Packet> receive() {
        return receive(samples());
    }

    public List<Packet> receive(ByteBuffer samples) {
        return receive(1, receiver -> receiver.push(0, samples));
    }

    public List<Packet> receive(int threads, Consumer<Receiver> feed) {
        List<Packet> packets = new ArrayList<>();
        try (Receiver receiver = Receiver.builder()
                .radio(radio)
                .backend("vector")
                .threads(threads)
                .build(packets::add)) {
            feed.accept(receiver);
        }
        return packets;
    }

    /** Returns the receiver's counts for the whole scene. */
    public Statistics statistics() {
        Statistics[] counts = new Statistics[1];
        receive(1, receiver -> {
            receiver.push(0, samples());
            receiver.drain(0);
            counts[0] = receiver.statistics();
        });
        return counts[0];
    }

    /** Returns the payloads of the packets that are not marked bad. */
    public static List<String> good(List<Packet> packets) {
        return packets.stream()
                .filter(packet -> packet.crc() != Packet.Crc.BAD)
                .map(Packet::payloadHex)
                .toList();
    }

    public static List<String> payloads(List<Transmission> frames) {
        return frames.stream()
                .map(frame -> HexFormat.of().formatHex(frame.payload()))
                .toList();
    }

    /** Asserts that the packets are the frames, each once and described truly. */
    public void assertExact(List<Packet> packets) {
        assertThat(packets).map(Packet::payloadHex).containsExactlyInAnyOrderElementsOf(payloads(frames));
        for (Transmission frame : frames) {
            assertThat(packets)
                    .as("SF%d at %.4f s", frame.sf(), frame.startSeconds())
                    .anySatisfy(packet -> assertDescribes(packet, frame));
        }
    }

    private static void assertDescribes(Packet packet, Transmission frame) {
        assertThat(packet.payload()).isEqualTo(frame.payload());
        assertThat(packet.crc()).isEqualTo(frame.code().header().crc() ? Packet.Crc.OK : Packet.Crc.NONE);
        assertThat(packet.channel().freqHz()).isEqualTo(frame.freqHz());
        assertThat(packet.spreadingFactor()).isEqualTo(frame.sf());
        assertThat(packet.codingRate()).isEqualTo(frame.code().header().codingRate());
        assertThat(packet.syncWord()).isEqualTo(frame.syncWord());
        assertThat(packet.ldro()).isEqualTo(frame.code().ldro());
        assertThat(Math.abs(packet.startSeconds() - frame.startSeconds()) * frame.bandwidthHz())
                .isLessThan(0.5);
        assertThat(Math.abs(packet.endSeconds() - frame.endSeconds()) * frame.bandwidthHz())
                .isLessThan(0.5);
        assertThat(Math.abs(packet.cfoHz() - frame.carrierOffsetHz())).isLessThan(50);
        if (frame.snrDb() <= 20) {
            assertThat(Math.abs(packet.snrDb() - frame.snrDb())).isLessThan(1);
        }
    }
}
