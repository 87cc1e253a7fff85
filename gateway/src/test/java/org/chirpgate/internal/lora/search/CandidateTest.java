package org.chirpgate.internal.lora.search;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CandidateTest {
    @ParameterizedTest
    @CsvSource({"30, 0, true", "30, 1, false", "52, 2, false", "75, 3, true", "30, 4, true"})
    void aFewDataSymbolsExplainAScoreButAPreamblesWorthDoNot(float score, int symbols, boolean stands) {
        assertThat(new Candidate(8, 9000, score, false).standsWithout(symbols)).isEqualTo(stands);
    }

    @Test
    void aSideLobeThatTakesItsPeaksPlaceStandsWhereThePeakWould() {
        Candidate peak = new Candidate(8, 9001, 75, false);
        Candidate lobe = new Candidate(8, 9005, 34, false).movedBy(5);
        assertThat(lobe.standsWithout(2)).isFalse();
        assertThat(lobe.backedBy(peak)).isEqualTo(new Candidate(8, 9000, 75, true));
        assertThat(lobe.backedBy(peak).standsWithout(2)).isTrue();
        assertThat(peak.backedBy(lobe)).isEqualTo(peak);
    }
}
