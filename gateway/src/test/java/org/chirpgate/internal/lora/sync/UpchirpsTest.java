package org.chirpgate.internal.lora.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.IntToDoubleFunction;
import org.chirpgate.internal.lora.search.Candidate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The peaks of eight upchirps of SF12 in noise of power 1, the line through them, and their carrier. */
class UpchirpsTest {
    private final Spectra spectra = new Spectra(12);

    @ParameterizedTest
    @ValueSource(doubles = {-0.2, 0, 0.12})
    void theLineFollowsThePeakAndIsLevelWhereThatStays(double slope) {
        PeakLine line = PeakLine.strongest(upchirps(0.5, slope, i -> 10));
        assertThat(line.step()).isEqualTo(2);
        assertThat(line.slope()).isCloseTo(slope, within(0.02));
    }

    @ParameterizedTest
    @CsvSource({"0.1, 0", "0.3, 0.177", "-0.3, -0.177"})
    void onlyASlopeBeyondAnyUsualClockIsADrift(double slope, double drift) {
        assertThat(new PeakLine(0, slope).excessSlope(upchirps(0, 0, i -> 10))).isCloseTo(drift, within(0.01));
    }

    @Test
    void oneFarStrongerWindowIsCappedAndTheOthersStay() {
        PeakLine line = new PeakLine(0, 0);
        Complex[] peaks = upchirps(0, 0, i -> i == 3 ? 40 : 10).capped(line).peaks(line);
        assertThat(peaks[3].abs()).isBetween(12.0, 18.0);
        assertThat(peaks[5].abs()).isCloseTo(10, within(0.2));
    }

    @Test
    void aWindowUnderABurstCountsForLessAndIsJudgedAgainstItsOwnNoise() {
        spectra.amplify(2, false, 3).amplify(6, false, 0.5);
        PeakLine line = new PeakLine(0, 0);
        Upchirps upchirps = upchirps(0, 0, i -> 6);
        assertThat(upchirps.peaks(line)[2].abs()).isCloseTo(6 / 9.0, withinPercentage(5));
        assertThat(upchirps.relativePowers(line)[2]).isCloseTo(4, withinPercentage(5));
        assertThat(upchirps.relativePowers(line)[6]).isCloseTo(144, withinPercentage(8));
    }

    @Test
    void thePapersReceiverUsesOnlyThreeFromTheMiddle() {
        upchirps(0, 0, i -> i >= 2 && i < 5 ? 10 : -10);
        Upchirps three = new Upchirps(spectra.read(Upchirps.COUNT), 125e3, 3);
        assertThat(three.amplitude(Carrier.fit(three, new PeakLine(0, 0)).strength()))
                .isCloseTo(10, within(0.3));
    }

    @Test
    void theAmplitudeIsThatOfTheUpchirpsThoughTwoWindowsLieBeforeThem() {
        Upchirps upchirps = upchirps(0, 0, i -> i < 2 ? 0 : 10);
        PeakLine line = new PeakLine(0, 0);
        Alignment grid = Alignment.of(
                new Candidate(12, 0, 70, false, false, 0), upchirps, line, Carrier.fit(upchirps, line), 0, true);
        assertThat(grid.amplitude()).isCloseTo(10, within(0.5));
    }

    /** Windows have the phase of their middles, so the sign of a tone alternates from bin to bin. */
    private Upchirps upchirps(double place, double slope, IntToDoubleFunction amplitudes) {
        for (int i = 0; i < Upchirps.COUNT; i++) {
            for (int bin = -3; bin <= 3; bin++) {
                double x = Math.PI * (place + slope * Upchirps.middle(i) - bin);
                spectra.set(
                        i, bin, amplitudes.applyAsDouble(i) * (bin % 2 == 0 ? 1 : -1) * (x == 0 ? 1 : Math.sin(x) / x));
            }
        }
        return new Upchirps(spectra.read(Upchirps.COUNT), 125e3, Upchirps.COUNT);
    }
}
