package org.chirpgate.internal.lora.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Search;
import org.junit.jupiter.api.Test;

class PeakMergeTest {
    private static final float LOW = Search.threshold(7) - 1;
    private static final float HIGH = Search.threshold(7) + 1;

    @Test
    void aPeakCountsOnceIfOneAntennaIsSureOfItOrTwoAgree() {
        Peaks first = new Peaks();
        Peaks second = new Peaks();
        first.add(1, 10, LOW);
        second.add(1, 12, LOW);
        first.add(2, 20, LOW);
        second.add(3, 20, LOW);
        second.add(4, 30, HIGH);
        first.add(5, 0, LOW);
        second.add(5, 127, LOW + 0.5f);
        first.add(6, 40, HIGH);
        second.add(6, 40, HIGH);

        Peaks merged = PeakMerge.of(List.of(first, second), 7, new Peaks());

        assertThat(IntStream.range(0, merged.size()).mapToObj(i -> merged.window(i) + ":" + merged.bin(i)))
                .containsExactly("4:30", "5:127", "6:40");
    }

    @Test
    void nothingIsLeftOfAnEarlierBatch() {
        Peaks first = new Peaks();
        first.add(0, 10, HIGH);
        Peaks room = new Peaks();
        room.add(0, 50, HIGH);
        assertThat(PeakMerge.of(List.of(first, new Peaks()), 7, room).size()).isOne();
    }
}
