package org.chirpgate.internal.lora.search;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CandidateTest {
    @ParameterizedTest
    @CsvSource({"30, 0, true", "30, 1, false", "52, 2, false", "75, 3, true", "30, 4, true"})
    void aFewDataSymbolsExplainAScoreButAPreamblesWorthDoNot(float score, int symbols, boolean stands) {
        assertThat(new Candidate(8, 9000, score, false, false, 0).standsWithout(symbols))
                .isEqualTo(stands);
    }
}
