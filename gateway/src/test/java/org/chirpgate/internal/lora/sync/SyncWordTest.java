package org.chirpgate.internal.lora.sync;

import static org.assertj.core.api.Assertions.assertThat;

import org.chirpgate.internal.kernels.Windows;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SyncWordTest {
    private final Spectra spectra = new Spectra(9);

    @ParameterizedTest
    @CsvSource({"40, 56, 0x57", "80, 120, 0xAF", "464, 504, 0xAF"})
    void anyWordIsReadWithNibblesFromEightUpInEitherForm(int first, int second, int value) {
        SyncWord word = read(spectra.set(0, first, 6).set(1, second, 6), 6);
        assertThat(word.value()).isEqualTo(value);
        assertThat(word.shifts()).containsExactly(first, second);
    }

    @ParameterizedTest
    @CsvSource({"3.3, 0x34", "5, 0x37"})
    void aCommonWordSettlesADoubtButNoMore(double rival, int value) {
        assertThat(read(spectra.set(0, 24, 3).set(1, 32, 3).set(1, 56, rival), 3)
                        .value())
                .isEqualTo(value);
    }

    private static SyncWord read(Spectra spectra, double amplitude) {
        Windows windows = spectra.read(2);
        return SyncWord.read(windows, new Likelihood[] {
            Spectra.likelihood(windows, 0, amplitude, false), Spectra.likelihood(windows, 1, amplitude, false)
        });
    }
}
