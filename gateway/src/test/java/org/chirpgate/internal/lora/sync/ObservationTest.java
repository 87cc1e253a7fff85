package org.chirpgate.internal.lora.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.chirpgate.Scene.channel;

import java.util.List;
import org.chirpgate.Scene;
import org.chirpgate.internal.kernels.Windows;
import org.chirpgate.internal.lora.OneChannel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ObservationTest {
    @ParameterizedTest
    @CsvSource({"39, -4", "41, 4"})
    void theStrongerNeighbourHasTheSignOfItsSide(int bin, double beside) {
        Windows windows = new Spectra(7).set(0, 40, 10).set(0, bin, 4).read(1);
        assertThat(Observation.of(windows, 0, 0, 40).beside()).isCloseTo(beside, within(0.01));
    }

    @Test
    void aDownchirpHasThePhaseOfItsCarrier() {
        Scene scene = new Scene(channel(7, 7));
        scene.add(scene.next(7, 1).ppm(0).snrDb(20));
        List<Observation> seen = new OneChannel(scene).lock().observations();
        assertThat(seen.getLast().down()).isTrue();
        assertThat(Math.abs(seen.getFirst().peak().cycles())).isBetween(0.05, 0.45);
        assertThat(seen.getLast().peak().cycles())
                .isCloseTo(seen.getFirst().peak().cycles(), within(0.02));
    }

    @Test
    void silenceShowsNoOffset() {
        Observation seen = Observation.of(new Spectra(7).amplify(0, false, 0).read(1), 0, 0, 40);
        assertThat(seen.near().power() + seen.far().power() + seen.noise()).isZero();
    }
}
