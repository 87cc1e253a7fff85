package org.chirpgate.internal.lora.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RescanTest {
    private final Rescan rescan = Rescan.over(List.of(10, 7), 20_000, 30_000);

    @Test
    void itWaitsForTheMarginOfItsHighestSf() {
        assertThat(rescan.readyAt()).isBetween(30_000L + 4 * 1024, 30_000L + 6 * 1024);
    }

    @ParameterizedTest
    @CsvSource({"7, 20000, true", "7, 19000, false", "10, 19000, true", "8, 25000, false"})
    void itCoversItsOwnSfsFromTheirMarginsOn(int sf, double before, boolean covers) {
        assertThat(rescan.covers(sf, before)).isEqualTo(covers);
    }
}
