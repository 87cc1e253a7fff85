package org.chirpgate.internal.rehearsal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.chirpgate.internal.kernels.BackendChoice;
import org.chirpgate.internal.server.Eui;
import org.chirpgate.internal.simulate.Transmission;
import org.junit.jupiter.api.Test;

class RehearsalTest {
    private static final Transmission FRAME = Transmission.of(7, new byte[3]).build();

    private final Scorer scorer = new Scorer(List.of(FRAME), 1000);

    private void hear(long lap, long errorMicros, String data) {
        long micros = Math.round((1000 * lap + FRAME.endSeconds()) * 1e6) + errorMicros;
        scorer.add(new Rxpk(new Eui(1), micros & 0xFFFF_FFFFL, 868_100_000, "SF7BW125", 0, 0, data));
    }

    @Test
    void theWholePathLosesNothingOnEveryChannelAndSpreadingFactor() throws Exception {
        List<Rxpk> uplinks = new CopyOnWriteArrayList<>();
        Score score =
                new Rehearsal(6, false, BackendChoice.of("vector"), 2, null, null).run(uplinks::add, seconds -> {});
        assertThat(score.faults()).isEmpty();
        assertThat(score.received()).isEqualTo(uplinks.size()).isGreaterThan(50);
        assertThat(uplinks.stream().map(Rxpk::freqHz).distinct()).hasSize(8);
        assertThat(uplinks.stream().map(Rxpk::dataRate).distinct()).hasSize(6);
    }

    @Test
    void theScoreFollowsTmstAcrossItsWrap() {
        for (int lap = 0; lap < 10; lap++) {
            hear(lap, 0, "AAAA");
        }
        assertThat(scorer.score(10).faults()).isEmpty();
        assertThat(scorer.score(10).wraps()).isEqualTo(2);
    }

    @Test
    void theScoreFindsEveryKindOfFault() {
        hear(0, 100, "AAAA");
        hear(0, 0, "AAAA");
        hear(1, 0, "BBBB");
        assertThat(scorer.score(3).faults())
                .containsExactly(
                        "packets lost: 2",
                        "packets wrong or repeated: 2",
                        "steps back in tmst: 1",
                        "tmst was off by 100 us");
    }

    @Test
    void growthIsAFaultAndJitterIsNot() {
        MemoryUse first = new MemoryUse(40, 200);
        assertThat(new MemoryUse(43, 220).growthSince(first)).isEmpty();
        assertThat(new MemoryUse(50, 300).growthSince(first))
                .containsExactly("live memory grew by 10.0 MB", "resident memory grew by 100 MB");
    }
}
