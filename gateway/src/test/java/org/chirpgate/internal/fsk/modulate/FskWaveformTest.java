package org.chirpgate.internal.fsk.modulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.Size;

class FskWaveformTest {
    private static final int STEPS = 200;

    /** The definition, by brute force: each bit's level through the filter, and the sum of what comes out. */
    @Property(tries = 20, seed = "1")
    void isTheIntegralOfTheFilteredBits(
            @ForAll @Size(min = 1, max = 2) byte[] bytes, @ForAll @DoubleRange(min = 0.5, max = 2) double bt) {
        FskWaveform waveform = new FskWaveform(bytes, 0.8, bt);
        double[] filter = new double[4 * STEPS + 1];
        for (int i = 0; i < filter.length; i++) {
            double x = Math.PI * bt * (i - 2 * STEPS) / STEPS;
            filter[i] = bt * Math.sqrt(2 * Math.PI / Math.log(2)) * Math.exp(-2 * x * x / Math.log(2)) / STEPS;
        }
        double cycles = 0;
        for (int step = -2 * STEPS; step < (waveform.bits() + 2) * STEPS; step++) {
            assertThat(waveform.phase((double) step / STEPS)).isCloseTo(cycles, within(1e-4));
            for (int i = 0; i < filter.length; i++) {
                int bit = Math.floorDiv(step + i - 2 * STEPS, STEPS);
                if (bit >= 0 && bit < waveform.bits()) {
                    cycles += filter[i] * (((bytes[bit / 8] << (bit % 8)) & 0x80) == 0 ? -0.4 : 0.4) / STEPS;
                }
            }
        }
    }
}
