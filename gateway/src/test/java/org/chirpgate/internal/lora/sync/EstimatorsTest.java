package org.chirpgate.internal.lora.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.chirpgate.internal.kernels.Chirp;
import org.chirpgate.internal.kernels.Signal;

/** The estimators on the paper's own model, without noise. */
class EstimatorsTest {
    private static final int CHIPS = 128;

    @Property(seed = "1", tries = 100)
    void fractionalCfoIgnoresTheOtherOffsets(
            @ForAll @DoubleRange(min = -0.49, max = 0.49) double fraction,
            @ForAll @IntRange(min = -30, max = 30) int whole,
            @ForAll @DoubleRange(max = 127) double sto) {
        Signal first = spectrum(0, whole + fraction, sto, false);
        Complex advance =
                Estimators.phaseAdvance(first, peak(first), spectrum(1, whole + fraction, sto, false), peak(first));
        assertThat(Estimators.fractionalCfo(advance)).isCloseTo(fraction, within(1e-4));
    }

    @Property(seed = "2", tries = 100)
    void integerOffsetsAndFractionalStoFollow(
            @ForAll @IntRange(min = -31, max = 31) int cfo,
            @ForAll @IntRange(min = 1, max = 127) int sto,
            @ForAll @DoubleRange(min = -0.45, max = 0.45) double fraction) {
        Signal up = spectrum(0, cfo, sto + fraction, false);
        int peak = peak(up);
        assertThat(Estimators.integerCfo(peak, peak(spectrum(0, cfo, sto + fraction, true)), CHIPS))
                .isEqualTo(cfo);
        assertThat(Estimators.integerSto(peak, cfo, CHIPS)).isEqualTo(sto);
        double estimate = Estimators.fractionalSto(
                Complex.at(up, (peak + CHIPS - 1) % CHIPS),
                Complex.at(up, peak),
                Complex.at(up, (peak + 1) % CHIPS),
                CHIPS - sto,
                CHIPS);
        assertThat(estimate).isCloseTo(fraction, within(0.01));
    }

    private static Signal spectrum(int window, double cfo, double sto, boolean down) {
        return Signal.polar(
                        CHIPS,
                        1,
                        n -> cfo * (window + (double) n / CHIPS)
                                + (down ? -1 : 1)
                                        * (Chirp.phase(CHIPS, 0, (n + sto) % CHIPS) - Chirp.phase(CHIPS, 0, n)))
                .spectrum();
    }

    private static int peak(Signal bins) {
        return IntStream.range(0, CHIPS)
                .boxed()
                .max(Comparator.comparingDouble(bins::power))
                .orElseThrow();
    }
}
