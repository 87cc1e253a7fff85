package org.chirpgate.internal.survey;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.chirpgate.Channel;
import org.chirpgate.Packet;
import org.chirpgate.internal.kernels.BackendChoice;
import org.chirpgate.internal.kernels.Backends;
import org.chirpgate.internal.recording.Capture;
import org.chirpgate.internal.recording.Playback;
import org.chirpgate.internal.recording.ReceiverSettings;
import org.chirpgate.internal.recording.Recording;
import org.chirpgate.internal.recording.SampleReader;
import org.chirpgate.internal.region.ChannelChoice;

/** Tests guesses at where a signal lies by letting the real receiver try them, and keeps the frames that it hears. */
final class TrialDecoder {
    /** The receiver hears a carrier up to a quarter of the bandwidth off, so guesses this far apart leave no hole. */
    static final double STEP_BANDWIDTHS = 0.4;

    /** The shortest frame: six of preamble, four before the data, and the first block. */
    private static final int MIN_FRAME_SYMBOLS = 18;

    /** Few guesses in one receiver save memory. Many save passes over the samples, which matters at high rates. */
    private static final int MIN_GUESSES_AT_ONCE = 4;

    private static final int MAX_GUESSES_AT_ONCE = 16;

    /** What it costs to set a channel up, and to read and transform one sample, in chips. */
    private static final double SETUP_WORK = 50e3;

    private static final double SAMPLE_WORK = 0.25;

    /** A place from the middle of the band. */
    record Guess(double offsetHz, double bandwidthHz) {}

    private final Recording recording;
    private final ChannelChoice modes;
    private final ReceiverSettings settings;
    private final List<Packet> heard = new ArrayList<>();
    private final int maxStretches;
    private double workLeft;

    /** Of {@code modes}, all but the region and the channels narrow the search. */
    TrialDecoder(Recording recording, ChannelChoice modes, int threads, int maxStretches) {
        this.maxStretches = maxStretches;
        this.recording = recording;
        this.modes = modes;
        // A GPU would compile and check its kernels again for every trial.
        settings = new ReceiverSettings(BackendChoice.of(Backends.cpu().name()), threads);
    }

    /** Returns guesses that cover offsets up to {@code reachHz} each way. */
    static List<Guess> around(double offsetHz, double reachHz, double bandwidthHz) {
        double stepHz = STEP_BANDWIDTHS * bandwidthHz;
        int steps = (int) Math.round(reachHz / stepHz);
        return IntStream.rangeClosed(-steps, steps)
                .mapToObj(step -> new Guess(offsetHz + step * stepHz, bandwidthHz))
                .toList();
    }

    /** Returns where the middle of a packet's band really was. */
    static double carrierHz(Packet packet) {
        return packet.channel().freqHz() + packet.cfoHz();
    }

    /** Returns each frame once, as it was heard best. */
    List<Packet> heard() {
        return heard;
    }

    /** Sets how many chips the next trials may go through. The one that passes the limit is the last. */
    void allow(double work) {
        workLeft = work;
    }

    boolean hasWorkLeft() {
        return workLeft > 0;
    }

    /** Tries guesses of one bandwidth, in both polarities, on some of the stored samples. */
    void run(List<Guess> guesses, long from, long wantedTo) throws IOException {
        List<Long> ends = stretchEnds(from, wantedTo);
        long to = ends.getLast();
        double bandwidthHz = guesses.getFirst().bandwidthHz();
        long samples = to - Math.max(0, from);
        double chips = samples / recording.rateHz() * bandwidthHz;
        List<Integer> factors = IntStream.rangeClosed(5, 12)
                .filter(sf -> MIN_FRAME_SYMBOLS << sf <= chips)
                .boxed()
                .toList();
        if (factors.isEmpty() || !Survey.isUsable(bandwidthHz, recording.rateHz())) {
            return;
        }
        List<Guess> inBand = guesses.stream().map(this::intoBand).distinct().toList();
        int atOnce = Math.clamp((int) (recording.rateHz() / 1e6), MIN_GUESSES_AT_ONCE, MAX_GUESSES_AT_ONCE);
        for (int first = 0; first < inBand.size() && hasWorkLeft(); first += atOnce) {
            List<Guess> some = inBand.subList(first, Math.min(inBand.size(), first + atOnce));
            workLeft -= recording.streams()
                    * (2 * some.size() * (ends.size() * SETUP_WORK + chips) + SAMPLE_WORK * samples);
            try (Playback playback = new Playback(
                            recording,
                            center -> channels(some, factors, center),
                            settings,
                            (packet, antennas) -> keep((Packet) packet));
                    SampleReader reader = recording.peek(Math.max(0, from), to)) {
                playback.play(reader, block -> {});
            }
        }
    }

    /** Returns where each stretch without a gap or a retune ends, for as many as one trial may have. */
    private List<Long> stretchEnds(long from, long to) {
        List<Capture> captures = recording.captures();
        List<Long> ends = new ArrayList<>();
        int last = recording.captureIndex(to - 1);
        for (int i = recording.captureIndex(from); i < last && ends.size() < maxStretches; i++) {
            Capture next = captures.get(i + 1);
            if (next.lostSamples() != captures.get(i).lostSamples()
                    || next.centerHz() != captures.get(i).centerHz()) {
                ends.add(next.firstSample());
            }
        }
        if (ends.size() < maxStretches) {
            ends.add(to);
        }
        return ends;
    }

    private Guess intoBand(Guess guess) {
        double limitHz = Math.max(0, (recording.rateHz() - guess.bandwidthHz()) / 2);
        return new Guess(Math.min(limitHz, Math.max(-limitHz, guess.offsetHz())), guess.bandwidthHz());
    }

    private List<Channel> channels(List<Guess> guesses, List<Integer> factors, double centerHz) {
        List<Channel> channels = new ArrayList<>();
        for (Guess guess : guesses) {
            Channel channel = modes.apply(Channel.of(Math.round(centerHz + guess.offsetHz()), guess.bandwidthHz())
                    .withSpreadingFactors(factors));
            channels.add(channel);
            if (!channel.inverted()) {
                channels.add(channel.withInverted(true));
            }
        }
        return channels;
    }

    private void keep(Packet packet) {
        if (packet.crc() != Packet.Crc.BAD && heard.stream().noneMatch(other -> isEchoOf(packet, other))) {
            heard.removeIf(other -> isEchoOf(other, packet));
            heard.add(packet);
        }
    }

    /**
     * A strong frame also decodes on its mirror image and its harmonics. And where no CRC says otherwise, a wrong guess
     * can read it as some other frame.
     */
    private static boolean isEchoOf(Packet packet, Packet other) {
        boolean sameTime = packet.startSeconds() < other.endSeconds() && other.startSeconds() < packet.endSeconds();
        boolean sameBand = Math.abs(carrierHz(packet) - carrierHz(other))
                < (packet.channel().bandwidthHz() + other.channel().bandwidthHz()) / 2;
        if (!sameTime) {
            return false;
        }
        if (packet.payloadHex().equals(other.payloadHex())) {
            return packet.rssiDbfs() <= other.rssiDbfs();
        }
        return sameBand
                && packet.crc() == Packet.Crc.NONE
                && (other.crc() == Packet.Crc.OK || packet.rssiDbfs() <= other.rssiDbfs());
    }
}
