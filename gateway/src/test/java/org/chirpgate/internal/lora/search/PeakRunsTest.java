package org.chirpgate.internal.lora.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.chirpgate.internal.kernels.Peaks;
import org.junit.jupiter.api.Test;

class PeakRunsTest {
    private final List<Candidate> found = new ArrayList<>();

    @Test
    void aRunGivesOneCandidateWhereItsScoreWasLastHigh() {
        follow(5, 27, 36, 45, 54, 63, 72, 71, 63, 54, 45, 36, 27);
        assertThat(found).containsExactly(new Candidate(7, 17 * 128 - 5, 72, false, false, 0));
    }

    @Test
    void aPeakThatWandersAcrossBinZeroIsOneRunAndOneFurtherOffIsAnother() {
        Peaks peaks = new Peaks();
        peaks.add(10, 127, 30);
        peaks.add(11, 1, 40);
        peaks.add(11, 4, 30);
        new PeakRuns(7, found::add).advance(peaks, 0, Long.MAX_VALUE);
        assertThat(found).map(Candidate::end).containsExactlyInAnyOrder(12.0 * 128 - 1, 12.0 * 128 - 4);
    }

    @Test
    void aPreambleThatGoesOnAtALowerLevelIsReportedAgainAtItsEnd() {
        follow(0, 72, 60, 50, 50, 50, 50, 50, 50, 50, 50, 50, 50, 43, 36, 29);
        assertThat(found).map(Candidate::end).containsExactly(11.0 * 128, 22.0 * 128);
    }

    @Test
    void nothingIsReportedWhileAHigherScoreMayCome() {
        Peaks peaks = new Peaks();
        peaks.add(10, 0, 30);
        PeakRuns runs = new PeakRuns(7, found::add);
        assertThat(runs.advance(peaks, 0, 15)).isOne();
        assertThat(found).isEmpty();
        runs.advance(peaks, 1, 16);
        assertThat(found).hasSize(1);
    }

    @Test
    void aPeakWaitsUntilItsWindowHasBeenRevealed() {
        Peaks peaks = new Peaks();
        peaks.add(10, 0, 30);
        peaks.add(20, 50, 30);
        assertThat(new PeakRuns(7, found::add).advance(peaks, 0, 15)).isOne();
        assertThat(found).isEmpty();
    }

    @Test
    void aRunThatLingersLowIsNotReportedAgain() {
        follow(0, 72, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30);
        assertThat(found).hasSize(1);
    }

    @Test
    void aWeakPreambleOnTheBinOfAnEarlierStrongOneIsARunOfItsOwn() {
        Peaks peaks = new Peaks();
        peaks.add(10, 5, 72);
        peaks.add(30, 5, 30);
        new PeakRuns(7, found::add).advance(peaks, 0, Long.MAX_VALUE);
        assertThat(found).map(Candidate::score).containsExactly(72f, 30f);
    }

    @Test
    void ofTwoPeaksOfOneRunInOneWindowTheHigherGivesTheBin() {
        Peaks peaks = new Peaks();
        peaks.add(10, 5, 72);
        peaks.add(10, 7, 71);
        new PeakRuns(7, found::add).advance(peaks, 0, Long.MAX_VALUE);
        assertThat(found).map(Candidate::end).containsExactly(11.0 * 128 - 5);
    }

    @Test
    void aPeakInTheUpperHalfOfTheBinsEndsAfterItsWindow() {
        follow(120, 30);
        assertThat(found).map(Candidate::end).containsExactly(11.0 * 128 + 8);
    }

    @Test
    void aRunThatIsClearedGivesNothing() {
        Peaks peaks = new Peaks();
        peaks.add(10, 0, 30);
        PeakRuns runs = new PeakRuns(7, found::add);
        runs.advance(peaks, 0, 11);
        runs.clear();
        runs.advance(peaks, 1, Long.MAX_VALUE);
        assertThat(found).isEmpty();
    }

    /** Follows scores on one bin, from window 10 on. */
    private void follow(int bin, float... scores) {
        Peaks peaks = new Peaks();
        for (int i = 0; i < scores.length; i++) {
            peaks.add(10 + i, bin, scores[i]);
        }
        new PeakRuns(7, found::add).advance(peaks, 0, Long.MAX_VALUE);
    }
}
