package org.chirpgate.internal.lora;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BurstsTest {
    private final List<Bursts.Burst> found = new ArrayList<>();
    private final Bursts bursts = new Bursts(found::add);
    private long now;

    @Test
    void aStretchIsPassedOnWhenItEnds() {
        blocks(3, 1.9);
        blocks(4, 11);
        assertThat(found).isEmpty();
        assertThat(List.of(bursts.loudSince(1536), bursts.loudSince(1535))).containsExactly(true, false);
        blocks(1, 1);
        assertThat(found).containsExactly(new Bursts.Burst(1536, 3584, 20_480));
        assertThat(bursts.loudSince(9999)).isFalse();
    }

    @Test
    void anEndlessOneComesInParts() {
        blocks(70, 3);
        assertThat(found).map(Bursts.Burst::end).containsExactly(16_384L, 32_768L);
        assertThat(bursts.loudSince(0)).isTrue();
    }

    private void blocks(int count, double power) {
        for (int i = 0; i < count; i++) {
            now += 512;
            bursts.add(now, power, 1);
        }
    }
}
