package org.chirpgate.internal.survey;

import org.chirpgate.internal.recording.Recording;

/**
 * How far a survey goes. Work is counted in chips of one channel, not in time, so the findings are the same everywhere.
 *
 * @param scanSamples how much of the recording its spectrogram covers
 * @param spectraInRow the most spectra in a row of that
 * @param planSamples how much of the start is tried on the channels of the plans
 * @param sweepSamples how much of the start is tried across the whole band; the middle gets twice that
 * @param burstSamples how much of one burst is tried
 * @param stretches the most stretches between gaps or retunes in one trial, each of which starts its receiver afresh
 */
record Effort(
        long scanSamples,
        int spectraInRow,
        long planSamples,
        long sweepSamples,
        long burstSamples,
        int stretches,
        double sweepWork,
        double burstWork) {
    /** For a user who has asked for the search. The decoding that follows it covers the plans. */
    static final Effort FULL =
            new Effort(Long.MAX_VALUE, Spectrogram.FINE, 0, 1 << 23, 1 << 26, 64, Double.POSITIVE_INFINITY, 200e6);

    /** For a hint that nobody has asked for. Where the length is not known, the samples are slow to unpack. */
    static Effort brief(Recording recording) {
        return new Effort(recording.samples() < 0 ? 1 << 22 : 1 << 26, 8, 1 << 23, 1 << 18, 1 << 22, 4, 8e6, 4e6);
    }
}
