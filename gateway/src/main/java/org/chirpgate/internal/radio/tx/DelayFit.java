package org.chirpgate.internal.radio.tx;

import java.util.ArrayDeque;

/**
 * The line from stream time to radio time. It passes through the last burst heard, and has the slope from an earlier one
 * to that. Until one has been heard it is a guess, which serves to pace the stream.
 */
final class DelayFit {
    /** Two bursts this far apart, each timed to 4 µs, give the drift to 4 ppm. */
    static final double LEAST_BASELINE_SECONDS = 1;

    /** The slope forgets what is older, since crystals move as they warm up. */
    private static final double MEMORY_SECONDS = 120;

    /** A burst further than this from the line shows that the stream has slipped. Devices allow at least twice as much. */
    private static final double TOLERANCE_SECONDS = 0.0004;

    /** Two cheap crystals. */
    private static final double MAX_DRIFT = 200e-6;

    /** The line is good for so many baselines past its end, by when the error of its slope has grown to 0.1 ms. */
    private static final double BASELINES_AHEAD = 16;

    /** In this time a crystal that wanders by 2 ppm moves the stream by as much. */
    private static final double LONGEST_AHEAD_SECONDS = 60;

    private record Point(double streamSeconds, double radioSeconds) {}

    /** At most a few hundred, since bursts keep a gap. */
    private final ArrayDeque<Point> heard = new ArrayDeque<>();

    private Point anchor = new Point(0, 0);
    private double slope = 1;

    /** Forgets what was heard, and guesses. */
    void guess(double streamSeconds, double radioSeconds) {
        heard.clear();
        anchor = new Point(streamSeconds, radioSeconds);
        slope = 1;
    }

    /** Takes a burst that was heard, and returns whether it lay on the line. If not, the line starts again from it. */
    boolean add(double streamSeconds, double radioSeconds) {
        double allowed = TOLERANCE_SECONDS + (isKnown() ? 0 : MAX_DRIFT * (streamSeconds - anchor.streamSeconds));
        boolean agrees = Math.abs(radioSeconds - radioSeconds(streamSeconds)) < allowed;
        if (!agrees) {
            guess(streamSeconds, radioSeconds);
        }
        while (heard.size() > 1 && radioSeconds - heard.getFirst().radioSeconds > MEMORY_SECONDS) {
            Point oldest = heard.removeFirst();
            if (radioSeconds - heard.getFirst().radioSeconds < MEMORY_SECONDS / 4) {
                // What is left would be too short a baseline.
                heard.addFirst(oldest);
                break;
            }
        }
        anchor = new Point(streamSeconds, radioSeconds);
        heard.addLast(anchor);
        if (isKnown()) {
            slope = baselineSeconds() / (streamSeconds - heard.getFirst().streamSeconds);
        }
        return agrees;
    }

    private double baselineSeconds() {
        return heard.isEmpty() ? 0 : anchor.radioSeconds - heard.getFirst().radioSeconds;
    }

    boolean isGuess() {
        return heard.isEmpty();
    }

    /** Returns whether both the delay and the drift are known. */
    boolean isKnown() {
        return baselineSeconds() >= LEAST_BASELINE_SECONDS;
    }

    double lastHeardSeconds() {
        return anchor.radioSeconds;
    }

    /** Returns how long after the last burst heard another should be. */
    double checkSeconds() {
        return isKnown()
                ? Math.min(BASELINES_AHEAD * baselineSeconds(), LONGEST_AHEAD_SECONDS)
                : LEAST_BASELINE_SECONDS;
    }

    double slope() {
        return slope;
    }

    double radioSeconds(double streamSeconds) {
        return anchor.radioSeconds + (streamSeconds - anchor.streamSeconds) * slope;
    }

    double streamSeconds(double radioSeconds) {
        return anchor.streamSeconds + (radioSeconds - anchor.radioSeconds) / slope;
    }
}
