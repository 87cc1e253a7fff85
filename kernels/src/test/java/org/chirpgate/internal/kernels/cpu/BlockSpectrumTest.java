package org.chirpgate.internal.kernels.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Encoding;
import org.chirpgate.internal.kernels.Segment;
import org.chirpgate.internal.kernels.Signal;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds a block's bins to the sum that {@link BankPlan} defines, taken in double precision. */
class BlockSpectrumTest {
    private static final double BANDWIDTH_HZ = 125e3;

    /** Shares no factor with the lanes, so that all of them are checked. */
    private static final int BIN_STEP = 31;

    /** The last three fill their FFTs most, least, and with a whole power of two of samples. */
    @ParameterizedTest
    @ValueSource(doubles = {2e6, 1.024e6, 2.4e6, 10e6, 130e3, 3.2e6, 3.201e6, 2_000_100})
    void usualAndExtremeRates(double rateHz) {
        binsAreWithin100DbOfTheDefinition(rateHz, 3);
    }

    @Property(seed = "1", tries = 20)
    void binsAreWithin100DbOfTheDefinition(
            @ForAll @DoubleRange(min = 125e3, max = 1.1e6) double rateHz, @ForAll @IntRange(max = 1 << 20) int block) {
        double edgeHz = (rateHz - BANDWIDTH_HZ) / 2;
        BankPlan bank =
                new BankPlan(rateHz, Encoding.S8, List.of(channel(-edgeHz), channel(edgeHz / 7), channel(edgeHz)));
        Segment segment = new Segment(bank);
        segment.set(new byte[bank.bytesFor(2)], block, 2, 1);
        new Random(block).nextBytes(segment.bytes());
        for (Arithmetic math : List.of(Arithmetic.reference(), Arithmetic.vector())) {
            BlockSpectrum transform = new BlockSpectrum(bank, math.lanes());
            Aligned scratch = Aligned.zeros(transform.scratchLength());
            Signal spectrum = Signal.zeros(transform.length());
            // The first block leaves its values in the scratch.
            transform.compute(math, segment, block, scratch, spectrum);
            transform.compute(math, segment, block + 1, scratch, spectrum);
            for (ChannelPlan channel : bank.channels()) {
                check(segment, block + 1, channel, spectrum, transform.indexOf(channel));
            }
        }
    }

    private static void check(Segment segment, long block, ChannelPlan channel, Signal spectrum, int from) {
        BankPlan bank = segment.bank();
        int chips = bank.blockChips(channel);
        double error = 0;
        double power = 0;
        for (int i = 0; i < 2 * chips; i++) {
            int bin = bank.centerBin(channel) - chips + i;
            int fromEnd = Math.min(bin - bank.firstBin(), bank.firstBin() + bank.bins() - 1 - bin);
            if (fromEnd < 0) {
                assertThat(spectrum.power(from + i)).as("bin %d", bin).isZero();
            } else if (fromEnd < 2 || i % BIN_STEP == 0) {
                double[] wanted = definition(segment, block, bin);
                error += square(spectrum.re()[from + i] - wanted[0]) + square(spectrum.im()[from + i] - wanted[1]);
                power += square(wanted[0]) + square(wanted[1]);
            }
        }
        assertThat(10 * Math.log10(error / power)).isLessThan(-100);
    }

    private static double[] definition(Segment segment, long block, int bin) {
        BankPlan bank = segment.bank();
        double scale = 1 / (bank.period() * Encoding.S8.fullScale());
        double[] sum = new double[2];
        for (int n = 0, at = segment.byteOffset(block); n < bank.blockSamples(); n++, at += 2) {
            double angle = -2 * Math.PI * bin * (bank.firstSample(block) + n - bank.blockTime(block)) / bank.period();
            double cos = scale * Math.cos(angle);
            double sin = scale * Math.sin(angle);
            sum[0] += segment.bytes()[at] * cos - segment.bytes()[at + 1] * sin;
            sum[1] += segment.bytes()[at] * sin + segment.bytes()[at + 1] * cos;
        }
        return sum;
    }

    private static double square(double value) {
        return value * value;
    }

    private static ChannelPlan channel(double offsetHz) {
        return new ChannelPlan(offsetHz, BANDWIDTH_HZ, List.of(7), false);
    }
}
