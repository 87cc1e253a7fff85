package org.chirpgate.internal.lora.sync;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A fading frame's gain in hindsight. The {@link Tracker} sees only the past, and loses the phase as the gain passes near
 * zero. A parabola through the clear symbols on both sides of such a fade gives amplitude and phase inside it.
 */
public final class GainCurve {
    /** Symbols on each side that count. Fewer would not bridge a fade, and a parabola would not follow more. */
    private static final int REACH = 9;

    /** With this much more power over the noise than the highest bin of noise has, a symbol is wrong less than once in 20 times. */
    private static final double CLEAR_MARGIN = 3;

    /** Twice the parabola's terms, so that its errors show. */
    private static final int MIN_POINTS = 6;

    /** A prediction that is no better than this times the noise says less than the tracker's. */
    private static final double MAX_VARIANCE = 3;

    /** The gain at a time in symbols, with the carrier's turning in it, and the variance of that. */
    private record Point(double time, Complex gain, double noise) {}

    private final int chips;
    private final List<Point> points = new ArrayList<>();

    public GainCurve(int chips) {
        this.chips = chips;
    }

    /** Adds the next symbol, given the phase by which it is ahead of the carrier. One that may be wrong is left out. */
    public void add(Observation symbol, double symbolPhase) {
        double power = symbol.peak().power();
        if (power > (Math.log(chips) + CLEAR_MARGIN) * symbol.noise()) {
            Complex gain = symbol.peak().times(Complex.unit(-symbolPhase));
            points.add(new Point(symbol.time() / chips, gain, Likelihood.effectiveNoise(power, symbol.noise())));
        }
    }

    /**
     * Returns the likelihood for the bins of a window, from the other symbols alone, or null where they tell too little.
     *
     * @param when the time of its middle
     * @param cfo the carrier's offset in bins, to within half a bin
     */
    public @Nullable Likelihood likelihood(
            double when, double cfo, double symbolPhase, double binNoise, double peakPower) {
        List<Point> near = around(when / chips, cfo);
        if (near.size() < MIN_POINTS) {
            return null;
        }
        // Each polynomial is orthogonal to the lower ones under the points' weights, so the terms are fitted one by
        // one.
        int count = near.size();
        double[][] terms = new double[3][count + 1];
        double[] norms = new double[terms.length];
        Complex gain = Complex.ZERO;
        double variance = 0;
        double misfit = 0;
        for (Point point : near) {
            misfit += point.gain().power() / point.noise();
        }
        for (int degree = 0; degree < terms.length; degree++) {
            double[] term = terms[degree];
            for (int i = 0; i <= count; i++) {
                term[i] = degree == 0
                        ? 1
                        : i == count ? 0 : terms[degree - 1][i] * near.get(i).time();
            }
            for (int lower = 0; lower < degree; lower++) {
                double share = product(near, term, terms[lower]) / norms[lower];
                for (int i = 0; i <= count; i++) {
                    term[i] -= share * terms[lower][i];
                }
            }
            norms[degree] = product(near, term, term);
            Complex sum = Complex.ZERO;
            for (int i = 0; i < count; i++) {
                sum = sum.plus(near.get(i).gain().times(term[i] / near.get(i).noise()));
            }
            gain = gain.plus(sum.times(term[count] / norms[degree]));
            variance += term[count] * term[count] / norms[degree];
            misfit -= sum.power() / norms[degree];
        }
        variance *= Math.max(1, misfit / (count - terms.length));
        if (!(variance < MAX_VARIANCE * Likelihood.effectiveNoise(gain.power(), binNoise))) {
            return null;
        }
        double phaseVariance = variance / (8 * Math.PI * Math.PI * gain.power());
        return new Likelihood(
                new Likelihood.Prediction(gain.abs(), variance / 2, gain.cycles() + symbolPhase, phaseVariance, 0),
                binNoise,
                peakPower,
                true);
    }

    /** Returns the points beside a time, counted from it, and without the turning that they share. */
    private List<Point> around(double time, double roughCfo) {
        List<Point> near = new ArrayList<>();
        Complex advance = Complex.ZERO;
        Point last = null;
        for (Point point : points) {
            double distance = Math.abs(point.time() - time);
            if (distance > 0.5 && distance < REACH + 0.5) {
                near.add(point);
                double step = last == null ? 0 : point.time() - last.time();
                if (last != null && step < 1.5) {
                    advance = advance.plus(
                            point.gain().times(last.gain().conjugate()).times(Complex.unit(-roughCfo * step)));
                }
                last = point;
            }
        }
        double cfo = roughCfo + advance.cycles();
        near.replaceAll(point -> new Point(
                point.time() - time, point.gain().times(Complex.unit(cfo * (time - point.time()))), point.noise()));
        return near;
    }

    private static double product(List<Point> points, double[] first, double[] second) {
        double sum = 0;
        for (int i = 0; i < points.size(); i++) {
            sum += first[i] * second[i] / points.get(i).noise();
        }
        return sum;
    }
}
