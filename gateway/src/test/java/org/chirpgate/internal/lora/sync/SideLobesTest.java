package org.chirpgate.internal.lora.sync;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SideLobesTest {
    @ParameterizedTest
    @CsvSource({"-1, 8, 0", "0, 8, 0", "1, 8, 0", "0, 2, 6"})
    void aCandidateWithAPeakOfItsOwnIsNoSideLobe(int ownBin, double own, int mainLobe) {
        Spectra spectra = new Spectra(9);
        for (int i = 0; i < Upchirps.COUNT; i++) {
            spectra.set(i, ownBin, own).set(i, 6, 15);
        }
        assertThat(SideLobes.mainLobe(spectra.read(Upchirps.COUNT))).isEqualTo(mainLobe);
    }
}
