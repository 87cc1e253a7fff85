package org.chirpgate.internal.lora.sync;

import java.util.Arrays;
import java.util.List;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.kernels.Signal;
import org.chirpgate.internal.kernels.Windows;

/**
 * Maximal-ratio combining: each antenna's spectrum counts by the frame's gain on it, over its noise in that very window. The
 * gains come from the preamble and then follow the symbols. They are scaled so that the beam has the noise of the best
 * antenna, and the power of all.
 */
final class CombinedBeam implements Beam {
    /** The upchirps' peak lies within this many bins of bin 0. */
    private static final int PEAK_REACH = 2;

    /** Each round brings the direction closer by the preamble's SNR, which is over 2 for any frame that can be read. */
    private static final int ROUNDS = 6;

    /** The gains remember enough symbols to have this SNR for each further antenna, which costs 0.1 dB. */
    private static final double GAIN_SNR = 25;

    /** And at least this many, so that one wrong symbol does not turn the beam away. */
    private static final double MIN_MEMORY = 2;

    /** Noise alone leaves beside the mean gains about the power of its own bins. This times that is a turn. */
    private static final double TURNED = 2;

    private final List<ChannelHistory> antennas;
    private final Windows combined;

    /** Each antenna's own windows, as last transformed. */
    private final Windows[] own;

    /** Each antenna's noise during the preamble, against the best one's. It is 0 for a dead antenna. */
    private final double[] noises;

    private final Complex[] gains;

    /** The power that the error of each gain adds to a peak. It is large for an antenna that was jammed during the preamble. */
    private final double[] doubts;

    /** Sums over the symbols so far, of each antenna's peak times the conjugate of the beam's. */
    private final Complex[] products;

    /** Sums over the same, of the beam's power, of the antennas' powers over their {@link #noises}, and of the beam's noise. */
    private double beamEnergy;

    private double antennaEnergy;
    private double noiseEnergy;

    CombinedBeam(List<ChannelHistory> antennas, Windows combined) {
        this.antennas = antennas;
        this.combined = combined;
        own = new Windows[antennas.size()];
        noises = new double[own.length];
        gains = new Complex[own.length];
        doubts = new double[own.length];
        products = new Complex[own.length];
        Arrays.fill(gains, Complex.ZERO);
        Arrays.fill(products, Complex.ZERO);
    }

    @Override
    public List<ChannelHistory> antennas() {
        return antennas;
    }

    @Override
    public Windows windows(int sf, int reach) {
        combined.reset(sf, reach);
        return combined;
    }

    @Override
    public void correlate() {
        transform();
        combineAll();
    }

    @Override
    public Beam correlatePreamble() {
        CombinedBeam beam = new CombinedBeam(antennas, combined);
        beam.transform();
        beam.point();
        beam.combineAll();
        return beam;
    }

    @Override
    public void transform() {
        for (int a = 0; a < own.length; a++) {
            own[a] = antennas.get(a).windows(combined.sf());
            own[a].resetLike(combined);
            antennas.get(a).correlate();
        }
    }

    private void combineAll() {
        for (int window = 0; window < combined.count(); window++) {
            combine(window);
        }
    }

    @Override
    public void combine(int window) {
        int chips = 1 << combined.sf();
        double[] precisions = new double[own.length];
        double total = 0;
        for (int a = 0; a < own.length; a++) {
            precisions[a] =
                    own[a].meanPower(window) > 0 ? 1 / (own[a].noise(window) + doubts[a] + Float.MIN_NORMAL) : 0;
            total += gains[a].power() * precisions[a];
        }
        Signal out = combined.spectra();
        int from = combined.index(window, 0);
        Arrays.fill(out.re(), from, from + chips, 0);
        Arrays.fill(out.im(), from, from + chips, 0);
        double kept = 1;
        double noise = 0;
        for (int a = 0; total > 0 && a < own.length; a++) {
            Complex weight = gains[a].conjugate().times(precisions[a] / total);
            // The kernels read downchirps conjugated.
            weight = combined.down(window) ? weight.conjugate() : weight;
            add(own[a].spectra(), weight, out, from, from + combined.bins() - combined.reach());
            add(own[a].spectra(), weight, out, from + chips - combined.reach(), from + chips);
            noise += weight.power() * own[a].noise(window);
            kept += (own[a].keptShare(window) - 1) * gains[a].power() * precisions[a] / total;
        }
        measure(window, noise, (float) kept);
    }

    private static void add(Signal in, Complex weight, Signal out, int from, int to) {
        float[] re = in.re();
        float[] im = in.im();
        float[] sumRe = out.re();
        float[] sumIm = out.im();
        float c = (float) weight.re();
        float s = (float) weight.im();
        for (int i = from; i < to; i++) {
            sumRe[i] += c * re[i] - s * im[i];
        }
        for (int i = from; i < to; i++) {
            sumIm[i] += c * im[i] + s * re[i];
        }
    }

    /** Sets a window's levels. Bins that were not wanted are not there, so its noise is worked out from the antennas'. */
    private void measure(int window, double noise, float kept) {
        int chips = 1 << combined.sf();
        int from = combined.index(window, 0);
        float peak = Math.max(
                highest(from, from + combined.bins() - combined.reach()),
                highest(from + chips - combined.reach(), from + chips));
        combined.setLevels(window, (float) ((noise * (chips - 1) + peak) / chips), peak, kept);
    }

    private float highest(int from, int to) {
        float[] re = combined.spectra().re();
        float[] im = combined.spectra().im();
        float highest = 0;
        for (int i = from; i < to; i++) {
            float power = re[i] * re[i] + im[i] * im[i];
            highest = power > highest ? power : highest;
        }
        return highest;
    }

    /** Takes the gains from the strongest direction in the bins around the peak, which needs no phase between windows. */
    private void point() {
        double[] levels = new double[combined.count()];
        for (int a = 0; a < own.length; a++) {
            Arrays.setAll(levels, own[a]::noise);
            noises[a] = Medians.of(levels);
            doubts[a] = noises[a] / levels.length;
        }
        int bins = 2 * PEAK_REACH + 1;
        Complex[][] values = new Complex[own.length][combined.count() * bins];
        int best = 0;
        double highest = 0;
        for (int a = 0; a < own.length; a++) {
            double energy = 0;
            for (int i = 0; i < values[a].length; i++) {
                // A window under a burst counts for less.
                double noise = Math.max(noises[a], own[a].noise(i / bins));
                values[a][i] = Complex.at(own[a], i / bins, i % bins - PEAK_REACH)
                        .times(noises[a] > 0 ? Math.sqrt(noises[a]) / noise : 0);
                energy += values[a][i].power();
            }
            best = energy > highest ? a : best;
            highest = Math.max(highest, energy);
        }
        Complex[] direction = strongestDirection(values, best);
        double unit = noises[best] + Double.MIN_NORMAL;
        for (int a = 0; a < own.length; a++) {
            noises[a] /= unit;
            gains[a] = direction[a].times(Math.sqrt(noises[a]));
        }
    }

    /** Returns the unit eigenvector of the rows' covariance with the highest value, by power iteration from one row. */
    private static Complex[] strongestDirection(Complex[][] rows, int first) {
        Complex[][] covariance = new Complex[rows.length][rows.length];
        for (int a = 0; a < rows.length; a++) {
            for (int b = 0; b <= a; b++) {
                double re = 0;
                double im = 0;
                for (int i = 0; i < rows[a].length; i++) {
                    re += rows[a][i].re() * rows[b][i].re() + rows[a][i].im() * rows[b][i].im();
                    im += rows[a][i].im() * rows[b][i].re() - rows[a][i].re() * rows[b][i].im();
                }
                covariance[a][b] = new Complex(re, im);
                covariance[b][a] = covariance[a][b].conjugate();
            }
        }
        Complex[] direction = new Complex[rows.length];
        Arrays.setAll(direction, a -> new Complex(a == first ? 1 : 0, 0));
        for (int round = 0; round < ROUNDS; round++) {
            Complex[] next = new Complex[rows.length];
            double length = Double.MIN_NORMAL;
            for (int a = 0; a < rows.length; a++) {
                next[a] = Complex.ZERO;
                for (int b = 0; b < rows.length; b++) {
                    next[a] = next[a].plus(covariance[a][b].times(direction[b]));
                }
                length += next[a].power();
            }
            for (int a = 0; a < rows.length; a++) {
                direction[a] = next[a].times(1 / Math.sqrt(length));
            }
        }
        return direction;
    }

    @Override
    public void steer(int window, int bin, double trust) {
        Complex peak = Complex.at(combined, window, bin);
        double noise = combined.noise(window);
        if (!(trust * peak.power() > 0)) {
            return;
        }
        double rate = trust / Math.max(MIN_MEMORY, GAIN_SNR * (own.length - 1) * noise / peak.power());
        double length = Double.MIN_NORMAL;
        for (int a = 0; a < own.length; a++) {
            if (noises[a] > 0) {
                Complex value = Complex.at(own[a], window, bin);
                Complex product = value.times(peak.conjugate());
                // An antenna that is under a burst says little of its gain, and one that has come out from under it a
                // lot.
                double ownNoise = own[a].noise(window) + Float.MIN_NORMAL;
                double learnt = trust * doubts[a] / (doubts[a] + ownNoise);
                double step = Math.max(learnt, rate * Math.min(1, noises[a] * noise / ownNoise));
                gains[a] = gains[a].plus(
                        product.times(1 / peak.power()).minus(gains[a]).times(step));
                doubts[a] = (1 - step) * (1 - step) * doubts[a] + step * step * ownNoise;
                length += gains[a].power() / noises[a];
                products[a] = products[a].plus(product.times(trust));
                antennaEnergy += trust * value.power() / noises[a];
                noiseEnergy += trust * noise;
            }
        }
        for (int a = 0; a < own.length; a++) {
            gains[a] = gains[a].times(1 / Math.sqrt(length));
        }
        beamEnergy += trust * peak.power();
    }

    @Override
    public Beam copy() {
        CombinedBeam copy = new CombinedBeam(antennas, combined);
        System.arraycopy(noises, 0, copy.noises, 0, own.length);
        System.arraycopy(gains, 0, copy.gains, 0, own.length);
        System.arraycopy(doubts, 0, copy.doubts, 0, own.length);
        return copy;
    }

    @Override
    public Complex gain(int antenna) {
        return beamEnergy > 0 && !hasTurned() ? products[antenna].times(1 / beamEnergy) : gains[antenna];
    }

    @Override
    public double noise(int antenna) {
        return noises[antenna];
    }

    @Override
    public boolean hasTurned() {
        double explained = 0;
        for (int a = 0; a < own.length; a++) {
            explained += noises[a] > 0 && beamEnergy > 0 ? products[a].power() / (noises[a] * beamEnergy) : 0;
        }
        return antennaEnergy - explained > TURNED * noiseEnergy;
    }
}
