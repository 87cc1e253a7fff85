package org.chirpgate.internal.lora.demodulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.chirpgate.internal.kernels.Chirp;
import org.chirpgate.internal.kernels.Windows;
import org.chirpgate.internal.lora.sync.Complex;
import org.chirpgate.internal.lora.sync.Spectra;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RakeTest {
    private static final int CHIPS = 128;

    private final Rake rake = new Rake(CHIPS);

    @ParameterizedTest
    @ValueSource(ints = {-1, 1})
    void anEchoIsLearntAndAddedEvenAcrossTheEndsOfTheSpectrum(int side) {
        assertThat(power(follow(50, 20, side, 20), 50)).isCloseTo(400, withinPercentage(1));
        for (int i = 0; i < 12; i++) {
            follow(9 * i + 3, 20, side, 20);
        }
        for (int shift : new int[] {0, 50, CHIPS - 1}) {
            Windows sum = follow(shift, 20, side, 20);
            assertThat(power(sum, shift)).isCloseTo(800, withinPercentage(5));
            assertThat(sum.peakPower(0)).isCloseTo(800, withinPercentage(5));
            assertThat(sum.noise(0)).isCloseTo(1, within(0.3));
        }
    }

    @Test
    void oneWrongSymbolDoesNotMoveTheFrameByAChip() {
        follow(50, 20, 1, 40);
        assertThat(follow(70, 20, 1, 0).peakBin(0)).isEqualTo(70);
    }

    @Test
    void anEmptyBinTeachesNothing() {
        follow(50, 0, 1, 0);
        assertThat(power(follow(70, 20, 1, 0), 70)).isCloseTo(400, withinPercentage(1));
    }

    private static float power(Windows windows, int bin) {
        return windows.spectra().power(windows.index(0, bin));
    }

    /** Combines a symbol and its echo on the next bin to one side, and learns from them. */
    private Windows follow(int shift, double amplitude, int side, double echo) {
        Complex turn = Complex.unit(Chirp.phase(CHIPS, 0, shift + side) - Chirp.phase(CHIPS, 0, shift) + 0.2);
        Windows windows = new Spectra(7)
                .set(0, shift, amplitude)
                .set(0, shift + side, turn.times(echo))
                .read(1);
        rake.combine(windows, 0);
        rake.steer(windows, 0, shift, 1);
        return windows;
    }
}
