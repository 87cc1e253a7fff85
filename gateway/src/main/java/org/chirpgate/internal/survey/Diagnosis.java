package org.chirpgate.internal.survey;

import static org.chirpgate.internal.text.Plural.count;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.chirpgate.AnyChannel;
import org.chirpgate.Channel;
import org.chirpgate.Packet;
import org.chirpgate.Statistics;
import org.chirpgate.internal.channel.Modulations;
import org.chirpgate.internal.crystal.Crystal;
import org.chirpgate.internal.recording.Recording;
import org.chirpgate.internal.recording.SampleType;
import org.chirpgate.internal.region.ChannelChoice;
import org.chirpgate.internal.region.Polarity;
import org.chirpgate.internal.text.Decimals;
import org.chirpgate.internal.text.Hertz;
import org.jspecify.annotations.Nullable;

/** Says what was seen in a recording that gave no good packet, and what to try. Each finding is one line. */
public final class Diagnosis {
    private static final double NOTABLE_SHARE = 0.01;

    /** The worst of cheap dongles. Much more would reach the next channel. */
    private static final double MAX_CRYSTAL_PPM = 100;

    /** How far the senders of one band lie from each other. */
    private static final double SENDERS_SPREAD_PPM = 50;

    /** A carrier that is closer than this share of the bandwidth is received, so its offset explains nothing. */
    private static final double HARMLESS_OFFSET = 0.2;

    static final ChannelChoice ANY_MODE =
            new ChannelChoice(null, List.of(), List.of(), Polarity.NORMAL, Channel.Ldro.AUTO, null);

    private final Recording recording;
    private final List<AnyChannel> channels;
    private final Statistics counts;
    private final Levels levels;

    /** Looks at the start of a recording that was decoded on some channels with these counts. */
    public Diagnosis(Recording recording, List<AnyChannel> channels, Statistics counts) throws IOException {
        this.recording = recording;
        this.channels = channels;
        this.counts = counts;
        levels = new Levels(recording);
    }

    /** Returns what the samples' values and the receiver's counts show. */
    public List<String> atAGlance() {
        List<String> findings = new ArrayList<>();
        wrongType()
                .ifPresentOrElse(
                        type -> findings.add(
                                "the bytes look like " + type + ", not " + recording.type() + ": try --format " + type),
                        () -> findings.addAll(levelFindings()));
        findings.addAll(countFindings());
        return findings;
    }

    /**
     * Returns what a search of the whole band shows as well.
     *
     * @param done a survey that has been made already, if any; without one, only a brief one is made
     */
    public List<String> inDepth(@Nullable Survey done, int threads) throws IOException {
        if (levels.isEmpty()) {
            return List.of("it holds no samples: check the recorder");
        }
        Optional<SampleType> type = wrongType();
        if (type.isPresent()
                && !Survey.of(recording.withType(type.get()), ANY_MODE, threads, Effort.brief(recording))
                        .frames()
                        .isEmpty()) {
            return List.of(
                    "the samples are " + type.get() + ", not " + recording.type() + ": use --format " + type.get());
        }
        Survey survey = done != null ? done : Survey.of(recording, ANY_MODE, threads, Effort.brief(recording));
        if (!survey.frames().isEmpty()) {
            return Stream.concat(crystalError(survey.frames()).stream(), Stream.of(elsewhere(survey.frames())))
                    .toList();
        }
        List<String> findings = new ArrayList<>(atAGlance());
        if (type.isEmpty()) {
            survey.unexplained().stream().findFirst().map(this::energy).ifPresent(findings::add);
        }
        if (findings.isEmpty()) {
            findings.add("nothing stands out of the noise: check the antenna, the gain and the centre frequency");
        }
        if (done == null) {
            findings.add("that was a brief look at the first " + Decimals.upTo(survey.seconds(), 1)
                    + " s: for a full search, leave out --region and --channel");
        }
        return findings;
    }

    private Optional<SampleType> wrongType() {
        SampleType own = recording.type();
        // Packed 24-bit samples come from a header, and are not among the types that can be guessed.
        return Optional.ofNullable(own.bits() == 24 ? null : levels.likelyType())
                .filter(type -> !type.toString().equals(own.toString()));
    }

    private List<String> levelFindings() {
        List<String> findings = new ArrayList<>();
        if (levels.isSilent()) {
            findings.add(
                    levels.isEmpty()
                            ? "it holds no samples: check the recorder"
                            : "its first samples are all zero: check the recorder");
        }
        if (levels.notNumberShare() > NOTABLE_SHARE) {
            findings.add(percent(levels.notNumberShare()) + " of the values are not numbers: check --format");
        }
        if (levels.clippedShare() > NOTABLE_SHARE) {
            findings.add(percent(levels.clippedShare())
                    + " of the values are clipped: record with less gain, or check --format");
        }
        return findings;
    }

    private List<String> countFindings() {
        List<String> findings = new ArrayList<>();
        if (counts.badPackets() > 0) {
            findings.add(count(counts.badPackets(), "frame")
                    + " had a damaged payload: the signal is too weak, or the rate or the mode is off");
        }
        if (counts.badHeaders() > 0) {
            findings.add(count(counts.badHeaders(), "preamble")
                    + " led to no readable header: the frames are too weak, or need --implicit, or were only noise");
        }
        if (counts.truncatedFrames() > 0) {
            findings.add("a gap or the end cut off " + count(counts.truncatedFrames(), "frame")
                    + ": decode a longer stretch");
        }
        return findings;
    }

    /** Suggests a correction if all the frames lie about equally far beside chosen channels. */
    private Optional<String> crystalError(List<Packet> frames) {
        Crystal crystal = new Crystal();
        DoubleSummaryStatistics offsetsPpm = new DoubleSummaryStatistics();
        for (Packet frame : frames) {
            double carrierHz = TrialDecoder.carrierHz(frame);
            Channel nearest = Modulations.lora(channels).stream()
                    .filter(channel -> channel.bandwidthHz() == frame.channel().bandwidthHz()
                            && channel.inverted() == frame.channel().inverted())
                    .min(Comparator.comparingDouble(channel -> Math.abs(channel.freqHz() - carrierHz)))
                    .orElse(null);
            if (nearest == null || Math.abs(carrierHz - nearest.freqHz()) < HARMLESS_OFFSET * nearest.bandwidthHz()) {
                return Optional.empty();
            }
            crystal.add((double) nearest.freqHz(), carrierHz - nearest.freqHz());
            offsetsPpm.accept(1e6 * (carrierHz / nearest.freqHz() - 1));
        }
        boolean alike = offsetsPpm.getMax() - offsetsPpm.getMin() < SENDERS_SPREAD_PPM;
        return alike && Math.abs(crystal.errorPpm()) < MAX_CRYSTAL_PPM
                ? Optional.of(crystal.advice(recording.ppm()))
                : Optional.empty();
    }

    private String elsewhere(List<Packet> frames) {
        String flags = new FoundChannels(recording, ANY_MODE, frames)
                .heard()
                .flagsForAllSpreadingFactors()
                .orElseThrow();
        boolean expectsInverted =
                channels.stream().anyMatch(channel -> channel instanceof Channel lora && lora.inverted());
        if (!expectsInverted
                && frames.stream().allMatch(frame -> frame.channel().inverted())) {
            return "its chirps are inverted: if I and Q are swapped, " + (recording.swapped() ? "drop" : "add")
                    + " --swap-iq; if they are downlinks, use " + flags;
        }
        return "there are LoRa frames outside the chosen channels or modes: use " + flags + " instead";
    }

    private String energy(EnergyPatch burst) {
        double centerHz = recording
                .captures()
                .get(recording.captureIndex(burst.firstSample()))
                .centerHz();
        double middleHz = centerHz + burst.middleHz();
        boolean inside = channels.stream()
                .anyMatch(channel -> Math.abs(channel.freqHz() - middleHz) < channel.bandwidthHz() / 2);
        return "the strongest energy is " + Decimals.fixed(burst.peakDb(), 0) + " dB above the noise, "
                + kilohertz(burst.widthHz()) + " wide at " + kilohertz(middleHz) + ", from "
                + Decimals.fixed(recording.secondsAt(burst.firstSample()), 2) + " s"
                + (inside ? "" : ", outside the chosen channels")
                + (Modulations.fsk(channels).isEmpty()
                        ? ", and does not decode as LoRa: check --rate, or look at it with --plot"
                        : ", and does not decode: check --rate, try --swap-iq, or look at it with --plot");
    }

    private static String kilohertz(double hz) {
        return Hertz.format(1e3 * Math.rint(hz / 1e3)) + "Hz";
    }

    private static String percent(double share) {
        return Decimals.fixed(100 * share, 0) + " %";
    }
}
