package org.chirpgate.internal.bench.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class TableTest {
    private final Table table = new Table("name", "value");

    @Test
    void csvQuotesTextAndLeavesTheUnmeasuredBlank() {
        table.add("a, \"b\"", 0.000012345678);
        table.add("c", Double.NaN);
        assertThat(table.csv()).isEqualTo("name,value\n\"a, \"\"b\"\"\",0.0000123457\nc,\n");
        assertThat(table.objects().getLast()).isEqualTo(Map.of("name", "c"));
    }

    @Test
    void textIsAlignedAndHoldsNoControlCharacters() {
        table.add("a", 1.5);
        assertThat(table.text()).isEqualTo("name  value\na       1.5\n");
        table.add("\u001b[2J", 2);
        assertThat(table.text()).doesNotContain("\u001b");
    }
}
