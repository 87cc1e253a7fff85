package org.chirpgate.internal.survey;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.chirpgate.Packet;
import org.chirpgate.internal.recording.Recording;
import org.chirpgate.internal.recording.SampleReader;
import org.chirpgate.internal.region.ChannelChoice;
import org.chirpgate.internal.region.Sx128x;

/**
 * Finds the LoRa frames of a recording about which nothing is known. Trying everything everywhere would take many times
 * real time, so it sweeps the whole band only over the start, which finds frames below the noise, and then goes to the
 * places in the rest where a spectrogram shows energy.
 */
public final class Survey {
    private static final double[] COMMON_BANDWIDTHS_HZ = {125e3, 250e3, 500e3};
    private static final double[] BANDWIDTHS_HZ = {
        500e3, 250e3, 125e3, 62.5e3, 500e3 / 12, 31.25e3, 500e3 / 24, 15.625e3, 500e3 / 48, 7812.5
    };

    /** Its band begins at 2.4 GHz, and a wide recording can be centred below that. */
    private static final double SX128X_FROM_HZ = 2.3e9;

    private static final double PIPE_SECONDS = 8;
    private static final int MAX_BURST_TRIALS = 24;
    private static final int MAX_TRIALS_OF_ONE_BAND = 2;
    private static final int MAX_RATE_OVER_BANDWIDTH = 4096;

    private final Recording recording;
    private final Effort effort;
    private final TrialDecoder trials;
    private final List<EnergyPatch> unexplained = new ArrayList<>();
    private long end;

    private Survey(Recording recording, ChannelChoice modes, int threads, Effort effort) {
        this.effort = effort;
        this.recording = recording;
        trials = new TrialDecoder(recording, modes, threads, effort.stretches());
    }

    /** Searches a recording or, of a pipe, the first seconds. The SFs, polarity and header in {@code modes} narrow it. */
    public static Survey of(Recording recording, ChannelChoice modes, int threads) throws IOException {
        return of(recording, modes, threads, Effort.FULL);
    }

    static Survey of(Recording recording, ChannelChoice modes, int threads, Effort effort) throws IOException {
        Survey survey = new Survey(recording, modes, threads, effort);
        survey.search();
        return survey;
    }

    /** Returns the frames that were heard, on the channels that were guessed. */
    public List<Packet> frames() {
        return trials.heard();
    }

    /** Returns energy in which no frame was heard, strongest first. */
    List<EnergyPatch> unexplained() {
        return unexplained;
    }

    /** Returns how much of the recording was looked at. */
    double seconds() {
        return end / recording.rateHz();
    }

    static boolean isUsable(double bandwidthHz, double rateHz) {
        return bandwidthHz <= rateHz && rateHz <= MAX_RATE_OVER_BANDWIDTH * bandwidthHz;
    }

    private void search() throws IOException {
        long limit = Math.min(
                effort.scanSamples(),
                recording.isPipe() ? Math.round(PIPE_SECONDS * recording.rateHz()) : Long.MAX_VALUE);
        Spectrogram spectrogram = new Spectrogram(Math.min(recording.samples(), limit), effort.spectraInRow());
        end = scan(spectrogram, limit);
        tryPlans();
        sweep();
        followBursts(spectrogram);
    }

    private List<Double> bandwidthsHz() {
        boolean high = recording.captures().getFirst().centerHz() > SX128X_FROM_HZ;
        return Stream.concat(
                        high ? Sx128x.BANDWIDTHS_HZ.stream() : Stream.empty(),
                        Arrays.stream(BANDWIDTHS_HZ).boxed())
                .toList();
    }

    private void tryPlans() throws IOException {
        double centerHz = recording.captures().getFirst().centerHz();
        trials.allow(effort.sweepWork());
        for (double bandwidthHz : COMMON_BANDWIDTHS_HZ) {
            List<TrialDecoder.Guess> guesses = FoundChannels.PLANNED.stream()
                    .filter(channel ->
                            channel.bandwidthHz() == bandwidthHz && channel.fitsIn(recording.rateHz(), centerHz))
                    .map(channel -> new TrialDecoder.Guess(channel.freqHz() - centerHz, bandwidthHz))
                    .distinct()
                    .toList();
            if (!guesses.isEmpty()) {
                trials.run(guesses, 0, Math.min(end, effort.planSamples()));
            }
        }
    }

    /** The likeliest guesses come first, in case the work runs out. */
    private void sweep() throws IOException {
        trials.allow(effort.sweepWork());
        for (double bandwidthHz : COMMON_BANDWIDTHS_HZ) {
            trials.run(
                    TrialDecoder.around(0, recording.rateHz() / 2, bandwidthHz),
                    0,
                    Math.min(end, effort.sweepSamples()));
        }
        for (double bandwidthHz : bandwidthsHz()) {
            if (Arrays.stream(COMMON_BANDWIDTHS_HZ).noneMatch(common -> common == bandwidthHz)
                    || end > effort.sweepSamples()) {
                trials.run(TrialDecoder.around(0, 0, bandwidthHz), 0, Math.min(end, 2 * effort.sweepSamples()));
            }
        }
    }

    private void followBursts(Spectrogram spectrogram) throws IOException {
        trials.allow(effort.burstWork());
        int budget = MAX_BURST_TRIALS;
        for (EnergyPatch burst : EnergyDetector.in(spectrogram, recording.rateHz())) {
            long failures = unexplained.stream()
                    .filter(b -> b.resembles(burst.middleHz(), burst.widthHz()))
                    .count();
            if (budget > 0 && trials.hasWorkLeft() && failures < MAX_TRIALS_OF_ONE_BAND && !isExplained(burst)) {
                budget--;
                tryBurst(burst, recording.rateHz() / spectrogram.bins(), 2 * spectrogram.rowSamples());
                if (!isExplained(burst)) {
                    unexplained.add(burst);
                }
            }
        }
    }

    /** Returns how far the samples can be read. Damage beyond that is for the decoding itself to report. */
    private long scan(Spectrogram spectrogram, long limit) throws IOException {
        try (SampleReader reader = recording.peek(0, limit)) {
            while (reader.next()) {
                spectrogram.add(reader);
            }
        } catch (IOException e) {
            if (spectrogram.length() == 0) {
                throw e;
            }
        }
        return spectrogram.length();
    }

    private void tryBurst(EnergyPatch burst, double binHz, long marginSamples) throws IOException {
        long margin = marginSamples + (burst.endSample() - burst.firstSample()) / 8;
        long from = burst.firstSample() - margin;
        long to = Math.min(Math.min(end, burst.endSample() + margin), from + effort.burstSamples());
        for (double bandwidthHz : bandwidthsHz()) {
            // Leakage widens a burst by a few bins, and noise hides the edges of a weak one.
            if (bandwidthHz > (burst.widthHz() - 3 * binHz) / 2.2 && bandwidthHz < 1.5 * burst.widthHz()) {
                double reachHz = Math.min(Math.abs(burst.widthHz() - bandwidthHz) / 2 + binHz / 2, 2 * bandwidthHz);
                trials.run(TrialDecoder.around(burst.middleHz(), reachHz, bandwidthHz), from, to);
            }
        }
    }

    /** A burst is explained by a frame in its own patch, or by one like it at any other time. */
    private boolean isExplained(EnergyPatch burst) {
        for (Packet frame : frames()) {
            double offsetHz = TrialDecoder.carrierHz(frame)
                    - recording.captureAt(frame.startSeconds()).centerHz();
            double bandwidthHz = frame.channel().bandwidthHz();
            boolean during = recording.sampleAt(frame.startSeconds()) < burst.endSample()
                    && burst.firstSample() < recording.sampleAt(frame.endSeconds());
            if (burst.resembles(offsetHz, bandwidthHz)
                    || (during && Math.abs(burst.middleHz() - offsetHz) < bandwidthHz / 2)) {
                return true;
            }
        }
        return false;
    }
}
