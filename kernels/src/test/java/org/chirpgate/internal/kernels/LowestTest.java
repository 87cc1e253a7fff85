package org.chirpgate.internal.kernels;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LowestTest {
    @Test
    void itFindsWhatSortingDoesAmongTiesAndAfterAnyEarlierUse() {
        Random random = new Random(1);
        Lowest lowest = new Lowest(20);
        for (int trial = 0; trial < 500; trial++) {
            double[] values =
                    random.ints(1 + random.nextInt(64), 0, 40).asDoubleStream().toArray();
            int rank = random.nextInt(Math.min(values.length, 21));
            lowest.reset(rank);
            Arrays.stream(values).forEach(lowest::add);
            Arrays.sort(values);
            assertThat(lowest.value()).isEqualTo(values[rank]);
        }
    }
}
