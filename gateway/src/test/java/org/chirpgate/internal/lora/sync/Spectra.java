package org.chirpgate.internal.lora.sync;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.kernels.Chirp;
import org.chirpgate.internal.kernels.Windows;
import org.chirpgate.internal.kernels.cpu.Arithmetic;
import org.chirpgate.internal.lora.phy.Framing;

/**
 * A beam whose bins a test sets one by one, so that a close call comes out the same on every machine. A bin that is not set
 * has a power of exactly 1 and a random phase. Symbol 0 begins at time 0, and a window shows the symbol nearest to it.
 */
public final class Spectra implements Beam {
    private record Key(int symbol, boolean down) {}

    private final int sf;
    private final int chips;
    private final Windows windows;
    private final Map<Key, Complex[]> symbols = new HashMap<>();

    public Spectra(int sf) {
        this.sf = sf;
        chips = 1 << sf;
        windows = new Windows(chips, Arithmetic.reference());
    }

    public Spectra set(int symbol, int bin, Complex value) {
        bins(symbol, false)[bin & (chips - 1)] = value;
        return this;
    }

    public Spectra set(int symbol, int bin, double value) {
        return set(symbol, bin, new Complex(value, 0));
    }

    /** Sets a bin of the window that looks for a downchirp. */
    Spectra setDown(int symbol, int bin, double value) {
        bins(symbol, true)[bin & (chips - 1)] = new Complex(value, 0);
        return this;
    }

    /** Multiplies a symbol's bins so far, as a burst would. */
    Spectra amplify(int symbol, boolean down, double factor) {
        Complex[] bins = bins(symbol, down);
        Arrays.setAll(bins, bin -> bins[bin].times(factor));
        return this;
    }

    /** Sets a data symbol of a real chip, given its gain against the carrier of the {@link #lock}. */
    public Spectra send(int symbol, int shift, Complex gain) {
        return set(symbol, shift, gain.times(Complex.unit(-Chirp.phase(chips, 0, chips / 4.0 - 1))));
    }

    /** Sets data symbols from the first on. Those without gain are left out. */
    public Spectra send(int[] shifts, IntFunction<Complex> gains) {
        for (int i = 0; i < shifts.length; i++) {
            if (gains.apply(i).power() > 0) {
                send(i, shifts[i], gains.apply(i));
            }
        }
        return this;
    }

    public Spectra send(int[] shifts, double amplitude) {
        return send(shifts, i -> new Complex(amplitude, 0));
    }

    /** Returns the windows of the first symbols. */
    public Windows read(int count) {
        windows(sf);
        for (int i = 0; i < count; i++) {
            windows.add(i * chips, 0, false);
        }
        correlate();
        return windows;
    }

    /** Returns a lock on a carrier without offset, whose first data symbol is symbol 0. */
    public Lock lock(double amplitude) {
        return lock(new Complex(amplitude, 0), 0);
    }

    /** Returns such a lock, but with a timing that is late by some chips. */
    public Lock lock(Complex gain, double late) {
        return lock(gain, late, 0);
    }

    /** Returns such a lock, whose carrier also turns by some cycles a symbol. */
    public Lock lock(Complex gain, double late, double cfo) {
        Tracker tracker = new Tracker(sf, 125e3, new Framing(sf, true, false).downchirpChips(), late, 0, cfo, 0, true);
        tracker.anchor(gain.cycles(), gain.abs(), 1, 0);
        return new Lock(sf, this, tracker, tracker, List.of(seen(-11, gain)), 0x34, cfo, 100, true);
    }

    /** Returns a clean observation of an upchirp before the data. */
    public Observation seen(int symbol, Complex gain) {
        double position = (symbol + 2.25) * chips - 1;
        return new Observation(
                position, (symbol + 0.5) * chips, 0, 0, false, gain, Complex.ZERO, Complex.ZERO, 0, 1, 1);
    }

    /** Returns the likelihood in noise of power 1 for a known amplitude and an unknown phase. */
    public static Likelihood likelihood(Windows windows, int window, double amplitude, boolean wanders) {
        return new Likelihood(
                new Likelihood.Prediction(amplitude, 0, 0, Double.POSITIVE_INFINITY, wanders ? 0.05 : 1e-4),
                1,
                windows.peakPower(window),
                true);
    }

    @Override
    public List<ChannelHistory> antennas() {
        return List.of();
    }

    @Override
    public Windows windows(int spreadingFactor, int reach) {
        windows.reset(spreadingFactor, reach);
        return windows;
    }

    @Override
    public void correlate() {
        for (int w = 0; w < windows.count(); w++) {
            Complex[] bins = bins((int) Math.round(windows.start(w) / chips), windows.down(w));
            double sum = 0;
            double peak = 0;
            for (int bin = 0; bin < chips; bin++) {
                Complex unaligned =
                        bins[bin].times(Complex.at(windows.align(), bin).conjugate());
                windows.spectra().re()[windows.index(w, 0) + bin] = (float) unaligned.re();
                windows.spectra().im()[windows.index(w, 0) + bin] = (float) unaligned.im();
                sum += bins[bin].power();
                peak = Math.max(peak, bins[bin].power());
            }
            windows.setLevels(w, (float) (sum / chips), (float) peak, 1);
        }
    }

    private Complex[] bins(int symbol, boolean down) {
        return symbols.computeIfAbsent(
                new Key(symbol, down),
                key -> new Random(2L * symbol + (down ? 1 : 0))
                        .doubles(chips + 1)
                        .skip(1)
                        .mapToObj(Complex::unit)
                        .toArray(Complex[]::new));
    }
}
