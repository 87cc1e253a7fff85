package org.chirpgate.internal.radio.tx;

import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import org.chirpgate.internal.radio.SampleHistory;
import org.chirpgate.internal.transmit.TxSignal;

/**
 * Finds one of our own bursts among the received samples, as a rise and a fall of its channel's power that lie its length
 * apart. A correlation would take a carrier offset between two radios for a delay, of 4 ms at SF12 and 20 ppm; the edges
 * do not depend on the carrier, on the modulation, or on a receiver that clips.
 */
final class OwnBurst {
    /** The band is this much wider on each side, for two crystals that are 70 ppm apart. */
    private static final double OFFSET_HZ = 60e3;

    /** An edge is judged by the energy on either side of it, over this long. Noise then varies by a tenth. */
    private static final double SIDE_SECONDS = 0.0005;

    /** The least ratio of the two sides: 6 dB, which neither noise nor a chirp's sweep through the filter gives. */
    private static final double CONTRAST = 4;

    /** How far the length may be off: a receiver that clips lengthens it by up to the two ramps. */
    private static final double LENGTH_TOLERANCE_SECONDS = 0.00015;

    /** Finds the signal's own edges to the microsecond. */
    private static final double ENVELOPE_RATE_HZ = 1e6;

    private final double middleSeconds;
    private final double lengthSeconds;
    private final int places;
    private final int side;
    private final EdgeTrace rise;
    private final EdgeTrace fall;
    private boolean broken;

    /**
     * Prepares to hear a signal that starts between two radio times.
     *
     * @param stretch radio time over stream time
     */
    OwnBurst(
            SampleHistory history,
            RadioTime time,
            TxSignal signal,
            double fromSeconds,
            double toSeconds,
            double stretch) {
        BandPower band = new BandPower(history, time, signal.frequencyHz(), signal.bandwidthHz() + 2 * OFFSET_HZ);
        double riseSeconds = riseSeconds(signal);
        double step = band.stepSeconds();
        middleSeconds = signal.seconds() / 2;
        lengthSeconds = (signal.seconds() - 2 * riseSeconds) * stretch;
        places = (int) Math.ceil((toSeconds - fromSeconds) / step);
        side = (int) Math.ceil(SIDE_SECONDS / step);
        long firstStep = Math.round((fromSeconds + riseSeconds) / step);
        rise = new EdgeTrace(band, firstStep, places, side);
        fall = new EdgeTrace(band, firstStep + Math.round(lengthSeconds / step), places, side);
    }

    /** Returns when the signal reaches half its power. It falls as it rises. */
    private static double riseSeconds(TxSignal signal) {
        int samples = (int) (SIDE_SECONDS * ENVELOPE_RATE_HZ);
        float[] iq = new float[2 * samples];
        signal.render(ENVELOPE_RATE_HZ, signal.frequencyHz(), 0, iq, samples);
        IntToDoubleFunction power = i -> iq[2 * i] * iq[2 * i] + iq[2 * i + 1] * iq[2 * i + 1];
        int at = 0;
        while (power.applyAsDouble(at) < power.applyAsDouble(samples - 1) / 2) {
            at++;
        }
        return at / ENVELOPE_RATE_HZ;
    }

    /** Returns the time from the signal's start to its middle. */
    double middleSeconds() {
        return middleSeconds;
    }

    /** Takes in some of what has arrived, and returns whether the listening is over. */
    boolean listen(long arrived) {
        broken |= !rise.gather(arrived) || !fall.gather(arrived);
        return broken || (rise.isComplete() && fall.isComplete());
    }

    /** Returns whether samples were missing, so that not hearing the signal says nothing. */
    boolean isBroken() {
        return broken;
    }

    /** Returns the radio time of the signal's middle, if it was heard. */
    OptionalDouble heard() {
        IntToDoubleFunction up = place -> rise.after(place) - rise.before(place);
        IntToDoubleFunction down = place -> fall.before(place) - fall.after(place);
        int both = best(0, places, place -> Math.min(up.applyAsDouble(place), down.applyAsDouble(place)));
        int start = best(both - side, both + side, up);
        int end = best(both - side, both + side, down);
        double startSeconds = rise.seconds(start);
        double endSeconds = fall.seconds(end);
        boolean clear =
                rise.after(start) > CONTRAST * rise.before(start) && fall.before(end) > CONTRAST * fall.after(end);
        // The best place at either end of the stretch may be the flank of an edge outside it.
        boolean inside = Math.min(start, end) > 0 && Math.max(start, end) < places - 1;
        return !broken
                        && clear
                        && inside
                        && Math.abs(endSeconds - startSeconds - lengthSeconds) < LENGTH_TOLERANCE_SECONDS
                ? OptionalDouble.of((startSeconds + endSeconds) / 2)
                : OptionalDouble.empty();
    }

    private int best(int from, int to, IntToDoubleFunction score) {
        int best = Math.max(0, from);
        double highest = Double.NEGATIVE_INFINITY;
        for (int place = best; place < Math.min(to, places); place++) {
            double value = score.applyAsDouble(place);
            if (value > highest) {
                highest = value;
                best = place;
            }
        }
        return best;
    }
}
