package org.chirpgate.internal.lora.sync;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The lock holds the upchirps from symbol -11 on. */
class PreambleStartTest {
    /** The magnitudes go back in time. */
    @ParameterizedTest
    @CsvSource({
        "10, 10 10 10 0 10, 5",
        "10, 10 10 10 0 0 10 10 10, 3",
        "2.5, 2.5 1.4, 2",
        "2.5, 2.5 2.5 1.9, 2",
        "2.5, 2.5 2.5 2.5 1.9, 4"
    })
    void oneSpoiltUpchirpIsPassedOverButNotTwoAndADoubtGoesToTheUsualLength(
            double amplitude, String magnitudes, int count) {
        Spectra spectra = new Spectra(9);
        String[] each = magnitudes.split(" ");
        for (int i = 0; i < 20; i++) {
            spectra.set(-12 - i, 0, i < each.length ? Double.parseDouble(each[i]) : 0);
        }
        assertThat(PreambleStart.earlierUpchirps(spectra.lock(amplitude))).hasSize(count);
    }
}
