package org.chirpgate.internal.receive;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chirpgate.internal.kernels.ChannelFilter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Spectra whose noise has a power of 1 in each bin. The channel is the middle half of them. */
class NotchesTest {
    private static final int CHIPS = 512;

    private final Notches notches = new Notches(CHIPS);

    @Test
    void reviewsComeSoonAtFirstAndThenAtAFixedPace() {
        assertThat(Stream.iterate(0L, Notches::nextReview).limit(11))
                .containsExactly(0L, 2L, 4L, 8L, 16L, 32L, 64L, 128L, 256L, 384L, 512L);
    }

    @Test
    void aCarrierIsNotchedAtItsSecondReviewAndTheFilterThenStays() {
        review(Map.of(600, 500));
        assertThat(notched()).isEmpty();
        review(Map.of(600, 500));
        assertThat(notched()).containsExactly(600);
        ChannelFilter filter = notches.filter();
        review(Map.of(600, 500));
        assertThat(notches.filter()).isSameAs(filter);
    }

    @Test
    void aPeakThatHopsIsNoCarrier() {
        for (int bin = 300; bin < 700; bin += 100) {
            review(Map.of(bin, 500));
            assertThat(notched()).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({"30, 0", "65, 1"})
    void aCarrierMustHaveItsShareOfThePowerWithinTheChannel(int power, int count) {
        twice(Map.of(600, power, 20, 5000));
        assertThat(notched()).hasSize(count);
    }

    @Test
    void aStrongSignalThatIsNotNarrowIsLeftAlone() {
        Map<Integer, Integer> band = new HashMap<>();
        for (int bin = 590; bin <= 610; bin++) {
            band.put(bin, bin == 600 ? 600 : 500);
        }
        twice(band);
        assertThat(notched()).isEmpty();
    }

    @Test
    void theFourStrongestCarriersAreNotched() {
        twice(Map.of(300, 900, 400, 600, 500, 1000, 600, 800, 700, 700));
        assertThat(notched()).containsExactly(300, 500, 600, 700);
    }

    @Test
    void aNotchStaysUnderAFrameAndGoesWithItsCarrier() {
        twice(Map.of(600, 500));
        review(Map.of(600, 300, 400, 50_000));
        assertThat(notched()).containsExactly(600);
        review(Map.of(600, 20));
        assertThat(notched()).isEmpty();
    }

    @Test
    void aNotchFollowsACarrierThatDrifts() {
        twice(Map.of(600, 500));
        twice(Map.of(601, 500));
        assertThat(notched()).containsExactly(601);
    }

    private void twice(Map<Integer, Integer> carriers) {
        review(carriers);
        review(carriers);
    }

    private void review(Map<Integer, Integer> carriers) {
        Arrays.fill(notches.spectrum(), 1);
        carriers.forEach((bin, power) -> notches.spectrum()[bin] += power);
        notches.review();
    }

    /** Returns the bins in the channel that the filter takes down by 60 dB. */
    private List<Integer> notched() {
        return IntStream.range(CHIPS / 2, 3 * CHIPS / 2)
                .filter(bin -> Math.abs(notches.filter().wide()[bin]) < 1e-3)
                .boxed()
                .toList();
    }
}
