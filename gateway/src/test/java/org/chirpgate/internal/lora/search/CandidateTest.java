package org.chirpgate.internal.lora.search;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CandidateTest {
    @ParameterizedTest
    @CsvSource({"30, 0, true", "30, 1, false", "52, 2, false", "75, 3, true", "30, 4, true"})
    void aFewDataSymbolsExplainAScoreButAPreamblesWorthDoNot(float score, int symbols, boolean stands) {
        assertThat(new Candidate(8, 9000, score, false, false, 0).standsWithout(symbols))
                .isEqualTo(stands);
    }

    @Test
    void candidatesOfTwoSfsNeverMatch() {
        assertThat(at(8, 9000).matches(at(8, 9000), 0)).isTrue();
        assertThat(at(8, 9000).matches(at(7, 9000), 0)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"7, 5, true", "7, 10, false", "12, 15, true", "12, 30, false"})
    void sideLobesReachATwentiethOfTheBinsButNoMoreThanTwenty(int sf, int apart, boolean beside) {
        assertThat(at(sf, 9000).isBeside(at(sf, 9000 + apart), 0)).isEqualTo(beside);
    }

    private static Candidate at(int sf, double end) {
        return new Candidate(sf, end, 30, false, false, 0);
    }
}
