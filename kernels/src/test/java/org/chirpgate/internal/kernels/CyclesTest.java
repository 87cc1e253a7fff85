package org.chirpgate.internal.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class CyclesTest {
    @Property(seed = "1")
    void agreesWithMathHoweverManyCyclesHavePassed(
            @ForAll @IntRange(min = -1 << 16, max = 1 << 16) int steps, @ForAll int whole) {
        double part = steps / 65536.0;
        assertThat(Cycles.sin(whole + part)).isCloseTo(Math.sin(2 * Math.PI * part), within(1e-11));
        assertThat(Cycles.cos(whole + part)).isCloseTo(Math.cos(2 * Math.PI * part), within(1e-11));
    }
}
