package org.chirpgate.internal.kernels;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PeaksTest {
    @Test
    void keepsTheHighestLocalMaximaOfEachWindow() {
        float[] scores = new float[32];
        scores[31] = 50;
        scores[0] = 49;
        scores[4] = 30;
        scores[8] = 60;
        scores[9] = 60;
        scores[12] = 40;
        scores[16] = 35;
        scores[20] = 10;
        Peaks peaks = new Peaks();
        for (int window = 0; window < 40; window++) {
            peaks.collect(window, 5, scores, 0);
        }
        assertThat(peaks.size()).isEqualTo(40 * Search.MAX_PEAKS);
        assertThat(IntStream.range(156, 160).map(peaks::bin)).containsExactly(8, 31, 12, 16);
        assertThat(peaks.window(156)).isEqualTo(39);
    }
}
