package org.chirpgate.internal.kernels.cpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Search;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TallyTest {
    private final Peaks peaks = new Peaks();

    static List<Named<Arithmetic>> maths() {
        return List.of(Named.of("vector", Arithmetic.vector()), Named.of("reference", Arithmetic.reference()));
    }

    @ParameterizedTest
    @MethodSource("maths")
    void keepsTheHighestLocalMaximaOfEachWindow(Arithmetic math) {
        float[] powers = new float[32];
        powers[31] = 6;
        powers[0] = 5.9f;
        powers[4] = 3.5f;
        powers[15] = 7;
        powers[16] = 7;
        powers[12] = 5;
        powers[20] = 4;
        powers[24] = 1;
        Tally tally = new Tally(5, Search.threshold(5));
        for (int window = 0; window < 40; window++) {
            tally.add(math, window, powers, 0, 1, peaks);
        }
        int last = peaks.size() - Search.MAX_PEAKS;
        assertThat(IntStream.range(last, peaks.size()).map(peaks::bin)).containsExactly(15, 31, 12, 20);
        assertThat(peaks.window(last)).isEqualTo(39);
        assertThat(peaks.score(last)).isEqualTo(7 * Search.WINDOWS);
    }

    @ParameterizedTest
    @MethodSource("maths")
    void theHighestScoresStayInTheirOwnBinsAndLeaveNoTrace(Arithmetic math) {
        for (int sf = 5; sf <= 12; sf++) {
            Tally tally = new Tally(12, 0);
            tally.reset(sf, Search.threshold(sf));
            for (int bin : new int[] {3, 3 + (1 << (sf - 1))}) {
                float[] powers = new float[1 << sf];
                powers[bin] = powers.length;
                for (int window = 0; window < Search.WINDOWS; window++) {
                    peaks.clear();
                    tally.add(math, window, powers, 0, 1, peaks);
                }
                assertThat(peaks.size()).isOne();
                assertThat(peaks.bin(0)).isEqualTo(bin);
                assertThat(peaks.score(0)).isCloseTo(Search.WINDOWS * (Search.VOTE_CAP + 1), within(0.01f));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("maths")
    void aScoreMustBeAboveTheThreshold(Arithmetic math) {
        float[] powers = new float[128];
        Tally tally = new Tally(7, Search.threshold(7));
        int[] steps = {4000, 4000, Search.steps(Search.threshold(7)) - 8000, 1};
        for (int window = 0; window < steps.length; window++) {
            powers[70] = steps[window] / Search.STEPS_PER_VOTE;
            tally.add(math, window, powers, 0, 1, peaks);
        }
        assertThat(peaks.size()).isOne();
        assertThat(peaks.window(0)).isEqualTo(3);
    }
}
