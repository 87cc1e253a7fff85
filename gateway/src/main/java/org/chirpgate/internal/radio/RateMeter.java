package org.chirpgate.internal.radio;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Compares a stream's count of samples with the host's clock. Of each window it keeps the read that was least delayed,
 * so buffers and a busy network do not look like another rate.
 */
public final class RateMeter {
    /** Holds many reads of any radio, and makes 20 ms of jitter 1 %. */
    private static final double WINDOW_SECONDS = 2;

    /** Three steps between windows, so that one loss or one stall is outvoted. */
    private static final int WINDOWS = 4;

    /** Below the 2.4 % between 2 and 2.048 MS/s, the closest rates that are often confused. */
    private static final double TOLERANCE = 0.015;

    private record Read(double airSeconds, double hostSeconds) {
        double lead() {
            return airSeconds - hostSeconds;
        }

        double speedSince(Read earlier) {
            return (airSeconds - earlier.airSeconds) / (hostSeconds - earlier.hostSeconds);
        }
    }

    private final List<Read> promptest = new ArrayList<>();
    private @Nullable Read best;
    private double airSeconds;
    private double windowEndSeconds;
    private double speed = 1;

    /** Notes that samples have come, which are this long at the rate that they should have. */
    public void add(double seconds, double hostSeconds) {
        airSeconds += seconds;
        Read read = new Read(airSeconds, hostSeconds);
        if (best != null && hostSeconds >= windowEndSeconds) {
            close(best);
            best = null;
        }
        if (best == null) {
            windowEndSeconds = hostSeconds + WINDOW_SECONDS;
        }
        if (best == null || read.lead() > best.lead()) {
            best = read;
        }
    }

    private void close(Read read) {
        promptest.add(read);
        if (promptest.size() == WINDOWS) {
            double overall = read.speedSince(promptest.getFirst());
            double median = IntStream.range(1, WINDOWS)
                    .mapToDouble(i -> promptest.get(i).speedSince(promptest.get(i - 1)))
                    .sorted()
                    .toArray()[(WINDOWS - 1) / 2];
            boolean wrong = Math.max(overall, median) < 1 - TOLERANCE || Math.min(overall, median) > 1 + TOLERANCE;
            speed = wrong ? median : 1;
            promptest.removeFirst();
        }
    }

    /** Forgets the reads before a break, and keeps its verdict until it has another. */
    public void restart() {
        promptest.clear();
        best = null;
    }

    /** Returns the rate that samples have over the one that they should have, or exactly 1 if no difference is sure. */
    public double speed() {
        return speed;
    }
}
