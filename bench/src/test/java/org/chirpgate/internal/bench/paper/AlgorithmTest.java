package org.chirpgate.internal.bench.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.chirpgate.internal.bench.sensitivity.IdealReceiver;
import org.chirpgate.internal.lora.phy.BlockCode;
import org.junit.jupiter.api.Test;

class AlgorithmTest {
    private static NoisyFrame clean(int[] payload) {
        NoisyFrame air = new NoisyFrame(8, new SplittableRandom(1));
        air.send(payload);
        air.setSnr(100);
        return air;
    }

    private static int[] symbols(long seed) {
        return new SplittableRandom(seed)
                .ints(NoisyFrame.PAYLOAD_SYMBOLS, 0, 256)
                .toArray();
    }

    @Property(seed = "1", tries = 300)
    void withoutNoiseEveryAlgorithmFindsTheOffsets(
            @ForAll Algorithm algorithm,
            @ForAll @DoubleRange(min = -60, max = 60) double cfo,
            @ForAll @IntRange(min = 1, max = 256) int whole,
            @ForAll @DoubleRange(min = -0.4, max = 0.4) double fraction) {
        NoisyFrame air = clean(symbols(whole));
        Outcome outcome = Outcome.of(air, algorithm.synchronize(air, cfo, whole + fraction), null);
        assertThat(outcome.inSync()).isTrue();
        assertThat(outcome.lost()).isFalse();
        assertThat(outcome.worstResidual()).isLessThan(algorithm == Algorithm.BERNIER ? 0.1 : 0.01);
    }

    @Test
    void aWrongIntegerOffsetIsASyncFailure() {
        NoisyFrame air = clean(symbols(1));
        air.setOffsets(3, 40);
        assertThat(Outcome.of(air, new SyncEstimate(3, 41, 0, false), null)).isEqualTo(new Outcome(false, true, 1));
    }

    @Test
    void theCodeCorrectsOneBitInARowButNotTwo() {
        BlockCode code = new BlockCode(8, 8, 7);
        NoisyFrame air = clean(new int[NoisyFrame.PAYLOAD_SYMBOLS]);
        air.setOffsets(0, 0);
        // Reading 0 as 1 turns one Gray bit, in another row for each symbol. Reading it as 2 turns two neighbours.
        assertThat(Outcome.of(air, new SyncEstimate(-1, 0, 0, false), code).lost())
                .isFalse();
        assertThat(Outcome.of(air, new SyncEstimate(-1, 0, 0, false), null).lost())
                .isTrue();
        assertThat(Outcome.of(air, new SyncEstimate(-2, 0, 0, false), code).lost())
                .isTrue();
    }

    @Test
    void perfectSyncLosesWhatTheClosedFormSays() {
        MonteCarlo runs = new MonteCarlo(4000, 1);
        double losses = runs.sum(8, 1, 1, (air, random, sums) -> {
            air.send(symbols(random.nextLong()));
            air.setSnr(-11.5);
            sums[0][0] += Outcome.of(air, Algorithm.PERFECT.synchronize(air, 0, 0), null)
                            .lost()
                    ? 1
                    : 0;
        })[0][0];
        double expected = 1 - Math.pow(1 - IdealReceiver.symbolErrorRate(8, -11.5), NoisyFrame.PAYLOAD_SYMBOLS);
        assertThat(losses / runs.trials()).isCloseTo(expected, within(0.02));
    }
}
