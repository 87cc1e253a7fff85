package org.chirpgate.internal.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.chirpgate.Channel;
import org.junit.jupiter.api.Test;

class TrafficTest {
    private static final List<Channel> CHANNELS =
            List.of(Channel.of(868_100_000, 125e3), Channel.of(868_300_000, 125e3));

    @Property(seed = "4", tries = 10)
    void framesAreAudibleAndNeverCollide(@ForAll long seed) {
        List<Transmission> frames = Traffic.poisson(CHANNELS, 20, 10, seed);
        Map<String, Double> busyUntil = new HashMap<>();
        assertThat(frames).hasSizeBetween(120, 240);
        for (Transmission frame : frames) {
            String place = frame.freqHz() + "/" + frame.sf();
            assertThat(frame.startSeconds()).isGreaterThan(busyUntil.getOrDefault(place, 0.0));
            assertThat(frame.endSeconds()).isLessThan(20);
            assertThat(frame.snrDb() - Traffic.floorDb(frame.sf())).isBetween(3.0, 15.0);
            busyUntil.put(place, frame.endSeconds());
        }
    }

    @Test
    void theSeedDecidesEverything() {
        assertThat(Traffic.poisson(CHANNELS, 2, 10, 1))
                .usingRecursiveComparison()
                .isEqualTo(Traffic.poisson(CHANNELS, 2, 10, 1))
                .isNotEqualTo(Traffic.poisson(CHANNELS, 2, 10, 2));
        assertThat(Traffic.poisson(CHANNELS, 2, 0, 1)).isEmpty();
    }
}
