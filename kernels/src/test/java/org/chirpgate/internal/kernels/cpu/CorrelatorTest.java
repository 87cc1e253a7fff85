package org.chirpgate.internal.kernels.cpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Chirp;
import org.chirpgate.internal.kernels.Encoding;
import org.chirpgate.internal.kernels.Replica;
import org.chirpgate.internal.kernels.Signal;
import org.chirpgate.internal.kernels.Windows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A window's levels, the {@link Excision} of bursts from it, and the gain that the {@link Canceller} fits. */
public class CorrelatorTest {
    private static final int SF = 9;
    private static final int CHIPS = 1 << SF;
    private static final int SAMPLES = 2 * CHIPS;
    private static final int SHIFT = 177;

    /** One symbol from time 0, at two samples a chip. */
    private final Signal air = Signal.zeros(SAMPLES);

    private final SampleRing ring = SampleRing.allOf(
                    List.of(new BankPlan(250e3, Encoding.F32, List.of(new ChannelPlan(0, 125e3, List.of(SF), false)))))
            .getFirst();
    private final Correlator correlator = new Correlator(Arithmetic.vector(), List.of(ring));

    @Property(seed = "1", tries = 50)
    void thePeakIsTheStrongestBinWantedOrNotAndTheNoiseIsTheRest(@ForAll @IntRange(max = CHIPS - 1) int shift) {
        Arrays.fill(air.re(), 0);
        Arrays.fill(air.im(), 0);
        addChirp(shift, t -> 1, t -> 0);
        addNoise(0, SAMPLES, 2);
        Windows whole = correlate(CHIPS, Double.POSITIVE_INFINITY);
        float peak = whole.power(0, shift);
        double rest = IntStream.range(0, CHIPS)
                .filter(bin -> bin != shift)
                .mapToDouble(bin -> whole.power(0, bin))
                .average()
                .orElseThrow();
        assertThat(whole.peakPower(0)).isCloseTo(peak, withinPercentage(0.01));
        assertThat(whole.peakBin(0)).isEqualTo(shift);
        assertThat(whole.noise(0)).isCloseTo(rest, withinPercentage(0.1));
        assertThat(correlate(0, Double.POSITIVE_INFINITY).peakPower(0)).isCloseTo(peak, withinPercentage(0.01));
    }

    /** Each burst has 1,000 times the symbol's energy. */
    @ParameterizedTest
    @CsvSource({"true, false", "false, true", "true, true"})
    void aBurstIsTakenOutAndTheSymbolKeepsItsLevel(boolean spark, boolean carrier) {
        addChirp(SHIFT, t -> 1, t -> 0);
        addNoise(0, SAMPLES, 2);
        if (spark) {
            addNoise(300, 364, 1000 * SAMPLES / 64.0);
        }
        if (carrier) {
            add(t -> Math.sqrt(1000), t -> 0.2137 * t);
        }
        assertThat(correlate(CHIPS, Double.POSITIVE_INFINITY).noise(0)).isGreaterThan(0.5);

        Windows windows = correlate(CHIPS, 1);
        assertThat(windows.keptShare(0)).isBetween(0.5f, 0.99f);
        assertThat(aligned(windows, SHIFT).re()[0]).isCloseTo(1, within(0.2f));
        assertThat(windows.peakPower(0)).isCloseTo(windows.power(0, SHIFT), withinPercentage(0.01));
        assertThat(windows.noise(0)).isLessThan(spark && carrier ? 0.05 : 0.02);
    }

    /** Loud white noise has nothing to take out, and a clear symbol needs nothing taken out. */
    @ParameterizedTest
    @CsvSource({"0, 100, 0", "10, 2, 2000"})
    void otherWindowsStayWhole(double amplitude, double noise, double spark) {
        addChirp(SHIFT, t -> amplitude, t -> 0);
        addNoise(0, SAMPLES, noise);
        addNoise(300, 364, spark);
        float plain = correlate(CHIPS, Double.POSITIVE_INFINITY).meanPower(0);
        Windows windows = correlate(CHIPS, 1);
        assertThat(windows.keptShare(0)).isOne();
        assertThat(windows.meanPower(0)).isEqualTo(plain);
    }

    /** The replica has the gain of the symbol's start. By its end the level has halved, and the phase moved by a quarter of a cycle. */
    @ParameterizedTest
    @ValueSource(ints = {0, SHIFT})
    void aFittedGainFollowsFading(int shift) {
        addChirp(shift, t -> 1 - t / CHIPS / 2, t -> t / CHIPS / 4);
        assertThat(power(subtract(shift, 1, 0))).isGreaterThan(0.1);
        assertThat(power(subtract(shift, 1, CHIPS / 8))).isLessThan(1e-5);
    }

    @Test
    void aFitLeavesOtherSignalsAlone() {
        addNoise(0, SAMPLES, 1);
        addChirp(SHIFT + 100, t -> 1, t -> 0);
        Signal left = subtract(SHIFT, 0, CHIPS / 32);
        for (int i = 0; i < SAMPLES; i++) {
            left.re()[i] -= air.re()[i];
            left.im()[i] -= air.im()[i];
        }
        // Taking every fit would remove 2 parts in 32.
        assertThat(power(left)).isLessThan(0.003 * power(air));
    }

    private void addChirp(int shift, DoubleUnaryOperator amplitude, DoubleUnaryOperator cycles) {
        add(amplitude, t -> Chirp.phase(CHIPS, shift, t) + cycles.applyAsDouble(t));
    }

    /** Adds a signal whose amplitude and phase are functions of the time in chips. */
    private void add(DoubleUnaryOperator amplitude, DoubleUnaryOperator cycles) {
        Signal unit = Signal.polar(SAMPLES, 1, i -> cycles.applyAsDouble(i / 2.0));
        for (int i = 0; i < SAMPLES; i++) {
            air.re()[i] += (float) amplitude.applyAsDouble(i / 2.0) * unit.re()[i];
            air.im()[i] += (float) amplitude.applyAsDouble(i / 2.0) * unit.im()[i];
        }
    }

    /** Half of the power lies in the channel's bandwidth. */
    private void addNoise(int from, int end, double power) {
        Random random = new Random(from);
        for (int i = from; i < end; i++) {
            air.re()[i] += (float) (random.nextGaussian() * Math.sqrt(power / 2));
            air.im()[i] += (float) (random.nextGaussian() * Math.sqrt(power / 2));
        }
    }

    private Windows correlate(int reach, double noiseFloor) {
        fillRing();
        Windows windows = correlator.windows();
        windows.reset(SF, reach);
        windows.add(0, 0, false);
        correlator.correlate(ring, noiseFloor);
        return windows;
    }

    private Signal subtract(int shift, float amplitude, int fitChips) {
        fillRing();
        correlator.subtract(
                ring,
                new Replica(SF, 1, List.of(new Replica.Piece(0, CHIPS, shift, false, 0, 0, amplitude, fitChips))));
        return ring.read(0, SAMPLES, Arithmetic.vector());
    }

    private void fillRing() {
        int blocks = Math.ceilDiv(CHIPS, ring.bank().hopChips(ring.plan()));
        int length = 2 * blocks * ring.bank().hopChips(ring.plan());
        float[] both = new float[2 * length];
        System.arraycopy(air.re(), 0, both, 0, SAMPLES);
        System.arraycopy(air.im(), 0, both, length, SAMPLES);
        ring.write(0, blocks, MemorySegment.ofArray(both), 0, (long) length * Float.BYTES);
    }

    private static double power(Signal signal) {
        return IntStream.range(0, signal.length())
                .mapToDouble(signal::power)
                .average()
                .orElseThrow();
    }

    /** Returns a bin of the first window, with its phase. */
    public static Signal aligned(Windows windows, int bin) {
        float re = windows.spectra().re()[windows.index(0, bin)];
        float im = windows.spectra().im()[windows.index(0, bin)];
        float cos = windows.align().re()[bin];
        float sin = windows.align().im()[bin];
        return new Signal(new float[] {re * cos - im * sin}, new float[] {re * sin + im * cos});
    }
}
