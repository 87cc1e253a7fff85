package org.chirpgate.internal.bench.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class EstimateTest {
    @Test
    void wilsonIntervalsHaveTheirTextbookValues() {
        assertThat(Estimate.proportion(10, 100).text(4)).isEqualTo("0.1000 (0.0552 to 0.1744)");
        assertThat(Estimate.proportion(0, 20).text(4)).isEqualTo("0.0000 (0.0000 to 0.1611)");
    }

    @Property(seed = "1")
    void anIntervalHoldsItsShare(
            @ForAll @IntRange(max = 1000) int events, @ForAll @IntRange(min = 1, max = 1000) int others) {
        Estimate share = Estimate.proportion(events, events + others);
        assertThat(share.value()).isBetween(share.low(), share.high());
        assertThat(share.low()).isNotNegative();
        assertThat(share.high()).isLessThan(1);
    }

    @Test
    void errorsOfADifferenceAddInQuadrature() {
        assertThat(new Estimate(10, 7, 15).minus(new Estimate(4, -8, 8))).isEqualTo(new Estimate(6, 1, 19));
    }

    @Test
    void aCrossingIsTheLastOneOnALogarithmicScale() {
        List<Curve.Point> points = List.of(point(0, 0.01), point(1, 1), point(3, 0.01));
        assertThat(Curve.crossing(points, 0.1).value()).isCloseTo(2, within(1e-9));
    }

    @Test
    void aPointWithoutEventsCountsAsHalfAnEvent() {
        List<Curve.Point> points = List.of(
                new Curve.Point(0, Estimate.proportion(50, 100_000)),
                new Curve.Point(1, Estimate.proportion(0, 100_000)));
        Estimate crossing = Curve.crossing(points, 5e-5);
        assertThat(crossing.value()).isCloseTo(0.5, within(0.01)).isBetween(crossing.low(), crossing.high());
    }

    @Test
    void aCrossingIsNeverExtrapolated() {
        List<Curve.Point> points = List.of(point(0, 0.5), point(1, 0.2));
        assertThat(Curve.crossing(points, 0.1).text(1)).isEqualTo("out of range");
        assertThat(Curve.crossing(points, 0.9).value()).isNaN();
    }

    private static Curve.Point point(double x, double y) {
        return new Curve.Point(x, Estimate.exact(y));
    }
}
