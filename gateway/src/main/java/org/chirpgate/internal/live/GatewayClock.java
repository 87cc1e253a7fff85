package org.chirpgate.internal.live;

import java.util.ArrayList;
import java.util.List;

/**
 * One time for all radios, in seconds from the first sample of the first. Each radio's time is its sample count plus an
 * offset, and an offset only ever grows. The host's clock is used for what samples cannot tell: how long a break
 * lasted, and how the radios lie against each other. It is an argument, so none of this needs a real clock to be tested.
 */
final class GatewayClock {
    /** Long enough for every radio to deliver some block without delay. */
    private static final double WINDOW_SECONDS = 10;

    /** A radio is first placed by a single block, which may have been late, so the first windows after that are short. */
    private static final double FIRST_WINDOW_SECONDS = 1;

    /** A radio further behind the fastest than this is stepped forward. */
    private static final double TOLERANCE_SECONDS = 0.002;

    /** A step would move the answer to an uplink by as much, so it waits until a join's second window has passed. */
    private static final double HOLD_SECONDS = 6.5;

    /** A radio that is never quiet for so long is stepped all the same when it is this far behind. */
    private static final double HELD_TOLERANCE_SECONDS = 0.005;

    private final List<Track> tracks = new ArrayList<>();
    private boolean started;
    private double windowSeconds = FIRST_WINDOW_SECONDS;
    private double windowEndSeconds;

    /** The gateway's time less the host's, as the fastest radio shows it. */
    private double biasSeconds;

    Track addTrack() {
        Track track = new Track();
        tracks.add(track);
        return track;
    }

    /** Returns the gateway's time at a time of the host. */
    double at(double hostSeconds) {
        return hostSeconds + biasSeconds;
    }

    private void align(double hostSeconds) {
        biasSeconds = tracks.stream().mapToDouble(t -> t.leadSeconds).max().orElseThrow();
        for (Track track : tracks) {
            double lag = biasSeconds - track.leadSeconds;
            boolean held = at(hostSeconds) < track.heldUntilSeconds;
            if (Double.isFinite(lag) && lag > (held ? HELD_TOLERANCE_SECONDS : TOLERANCE_SECONDS)) {
                track.offsetSeconds += lag;
            }
            track.leadSeconds = Double.NEGATIVE_INFINITY;
        }
    }

    /** One radio's place on the clock. Its stream time is what the receiver counts. */
    final class Track {
        private double offsetSeconds;

        /** The most that this radio's time has led the host's in this window, which is when delay was least. */
        private double leadSeconds = Double.NEGATIVE_INFINITY;

        private double heldUntilSeconds = Double.NEGATIVE_INFINITY;

        /** Notes the gateway's time of an uplink that a transmitter may answer by this radio's count. */
        void holdAfter(double uplinkSeconds) {
            heldUntilSeconds = uplinkSeconds + HOLD_SECONDS;
        }

        double at(double streamSeconds) {
            return offsetSeconds + streamSeconds;
        }

        /** Bridges a break, if the samples that follow it show that it was longer than {@code leastSeconds}. */
        void resume(double streamSeconds, double hostSeconds, double leastSeconds) {
            double lag = GatewayClock.this.at(hostSeconds) - at(streamSeconds);
            if (started && lag > leastSeconds) {
                offsetSeconds += lag;
                windowSeconds = FIRST_WINDOW_SECONDS;
                windowEndSeconds = hostSeconds + windowSeconds;
            }
        }

        /** Notes when the samples up to a stream time arrived. */
        void observe(double streamSeconds, double hostSeconds) {
            double lead = at(streamSeconds) - hostSeconds;
            leadSeconds = Math.max(leadSeconds, lead);
            biasSeconds = started ? Math.max(biasSeconds, lead) : lead;
            if (!started || hostSeconds >= windowEndSeconds) {
                align(hostSeconds);
                started = true;
                windowEndSeconds = hostSeconds + windowSeconds;
                windowSeconds = Math.min(2 * windowSeconds, WINDOW_SECONDS);
            }
        }

        /** Carries time over to a new receiver, whose count starts from zero at this stream time. */
        void rebase(double streamSeconds) {
            offsetSeconds += streamSeconds;
        }
    }
}
