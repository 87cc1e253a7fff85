package org.chirpgate.internal.simulate;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.chirpgate.AnyChannel;
import org.chirpgate.Channel;
import org.chirpgate.FskChannel;
import org.jspecify.annotations.Nullable;

/**
 * Poisson traffic of LoRaWAN uplinks from devices with crystals up to 20 ppm off. Frames lie 3 to 15 dB above the floor
 * of their mode, and overlap freely unless channel and SF are both equal. MICs and encrypted parts are random bytes.
 */
public final class Traffic {
    /** How common SF5 to SF12 are. */
    private static final int[] SF_WEIGHTS = {20, 20, 40, 22, 15, 10, 7, 6};

    private static final int DEVICES = 256;
    private static final double JOIN_SHARE = 0.03;
    private static final double CONFIRMED_SHARE = 0.1;
    private static final double MARGIN_SECONDS = 0.05;
    private static final int GUARD_SYMBOLS = 4;

    /** FSK's frames are kept apart as those of this SF are: by a millisecond, or 50 bits. */
    private static final int FSK_SLOT = 5;

    /** An Eb/N0 of 12 dB. */
    private static final double FSK_FLOOR_DB = 8;

    /**
     * What senders do otherwise.
     *
     * @param payload sent in every frame, or null for uplinks
     * @param changeLora applied to each LoRa frame
     * @param change applied to each frame last
     */
    public record Habits(
            byte @Nullable [] payload, Consumer<Transmission.Builder> changeLora, Consumer<FrameBuilder<?>> change) {
        public static final Habits USUAL = new Habits(null, frame -> {}, frame -> {});
    }

    private final List<AnyChannel> channels;
    private final Habits habits;
    private final SplittableRandom random;
    private final int firstAddress;
    private final int[] frameCounts;

    /** Prepares senders on some channels. The same seed gives the same frames. */
    public Traffic(List<? extends AnyChannel> channels, Habits habits, long seed) {
        this.channels = List.copyOf(channels);
        this.habits = habits;
        random = new SplittableRandom(seed);
        firstAddress = 0x2601_0000 + random.nextInt(1 << 16);
        frameCounts = random.ints(DEVICES, 0, 1000).toArray();
    }

    /** Returns the SNR down to which Semtech's chips are specified to demodulate. */
    public static double floorDb(int sf) {
        return -7.5 - 2.5 * (sf - 7);
    }

    /**
     * Returns frames in order of their start, all inside the given time, each in the mode of its channel. The same seed
     * gives the same frames.
     *
     * @param perSecond attempts over all channels; one that finds its channel and SF busy is not sent
     */
    public static List<Transmission> poisson(List<Channel> channels, double seconds, double perSecond, long seed) {
        return new Traffic(channels, Habits.USUAL, seed)
                .poisson(seconds, perSecond).stream()
                        .map(Transmission.class::cast)
                        .toList();
    }

    /** Returns frames that follow one another a few symbols apart, taking the channels and then their SFs in turn. */
    public List<SimulatedFrame> inTurn(int count, double startSeconds) {
        List<SimulatedFrame> frames = new ArrayList<>();
        double at = startSeconds;
        for (int i = 0; i < count; i++) {
            AnyChannel channel = channels.get(i % channels.size());
            int sf = channel instanceof Channel lora
                    ? lora.spreadingFactors()
                            .get(i / channels.size() % lora.spreadingFactors().size())
                    : FSK_SLOT;
            frames.add(frame(channel, sf).startSeconds(at).build());
            at = frames.getLast().endSeconds()
                    + random.nextDouble(1, 2) * GUARD_SYMBOLS * (1 << sf) / channel.bandwidthHz();
        }
        return frames;
    }

    /** As {@link #poisson(List, double, double, long)}, with these senders. */
    public List<SimulatedFrame> poisson(double seconds, double perSecond) {
        List<SimulatedFrame> frames = new ArrayList<>();
        double[][] busyUntil = new double[channels.size()][13];
        for (double at = MARGIN_SECONDS + pause(perSecond); at < seconds; at += pause(perSecond)) {
            int index = random.nextInt(channels.size());
            AnyChannel channel = channels.get(index);
            int sf = channel instanceof Channel lora ? spreadingFactor(lora) : FSK_SLOT;
            if (at <= busyUntil[index][sf]) {
                continue;
            }
            SimulatedFrame frame = frame(channel, sf).startSeconds(at).build();
            double end = frame.endSeconds() + GUARD_SYMBOLS * (1 << sf) / channel.bandwidthHz();
            if (end < seconds - MARGIN_SECONDS) {
                busyUntil[index][sf] = end;
                frames.add(frame);
            }
        }
        return frames;
    }

    private double pause(double perSecond) {
        return random.nextExponential() / perSecond;
    }

    private int spreadingFactor(Channel channel) {
        List<Integer> factors = channel.spreadingFactors();
        int left = random.nextInt(
                factors.stream().mapToInt(sf -> SF_WEIGHTS[sf - 5]).sum());
        int index = 0;
        while (left >= SF_WEIGHTS[factors.get(index) - 5]) {
            left -= SF_WEIGHTS[factors.get(index++) - 5];
        }
        return factors.get(index);
    }

    private FrameBuilder<?> frame(AnyChannel channel, int sf) {
        FrameBuilder<?> frame = channel instanceof Channel lora ? loraFrame(lora, sf) : fskFrame((FskChannel) channel);
        habits.change().accept(frame);
        return frame;
    }

    private FskTransmission.Builder fskFrame(FskChannel channel) {
        return FskTransmission.of(channel, Objects.requireNonNullElseGet(habits.payload(), this::uplink))
                .snrDb(FSK_FLOOR_DB + random.nextDouble(3, 15))
                .ppm(random.nextDouble(-1, 1) * maxPpm(channel));
    }

    private Transmission.Builder loraFrame(Channel channel, int sf) {
        Channel.ImplicitHeader implicit = channel.implicitHeader();
        byte[] payload = habits.payload();
        if (payload == null) {
            payload = implicit == null ? uplink() : bytes(implicit.length());
        }
        Transmission.Builder frame = Transmission.of(sf, payload)
                .channel(channel.freqHz(), channel.bandwidthHz())
                .inverted(channel.inverted())
                .snrDb(floorDb(sf) + random.nextDouble(3, 15))
                .ppm(random.nextDouble(-1, 1) * maxPpm(channel));
        if (channel.ldro() != Channel.Ldro.AUTO) {
            frame.ldro(channel.ldro() == Channel.Ldro.ON);
        }
        if (implicit != null) {
            frame.implicit(implicit.sx127x()).codingRate(implicit.codingRate()).crc(implicit.crc());
        }
        habits.changeLora().accept(frame);
        return frame;
    }

    /** Narrow channels need better crystals: LoRa tolerates an offset of a quarter of the bandwidth at most. */
    private static double maxPpm(AnyChannel channel) {
        return Math.min(20, 0.2e6 * channel.bandwidthHz() / Math.abs(channel.freqHz()));
    }

    private byte[] uplink() {
        if (random.nextDouble() < JOIN_SHARE) {
            byte[] join = bytes(23);
            join[0] = 0;
            return join;
        }
        int device = random.nextInt(DEVICES);
        return ByteBuffer.wrap(bytes(random.nextInt(14, 52)))
                .order(ByteOrder.LITTLE_ENDIAN)
                .put((byte) (random.nextDouble() < CONFIRMED_SHARE ? 0x80 : 0x40))
                .putInt(firstAddress + 97 * device)
                .put((byte) 0x80)
                .putShort((short) frameCounts[device]++)
                .put((byte) (1 + device % 10))
                .array();
    }

    private byte[] bytes(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }
}
