package org.chirpgate.internal.kernels.cpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.BiConsumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.chirpgate.internal.kernels.ChannelFilter;
import org.chirpgate.internal.kernels.Encoding;
import org.chirpgate.internal.kernels.Signal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArithmeticTest {
    private final Arithmetic vector = Arithmetic.vector();
    private final Arithmetic reference = Arithmetic.reference();

    /** Repeats the comparisons in a JVM whose vector width has been forced, and prints that width. */
    public static void main(String[] args) {
        ArithmeticTest test = new ArithmeticTest();
        for (int order = 5; order <= 13; order++) {
            test.fftAgrees(order);
            test.loopsAgree(37 * order, order);
        }
        for (Encoding encoding : Encoding.values()) {
            test.conversionAgrees(encoding, 77, 1);
        }
        new BlockSpectrumTest().usualAndExtremeRates(300e3);
        System.out.print("lanes " + Lanes.LANES);
    }

    @ParameterizedTest
    @ValueSource(ints = {16, 32})
    void narrowerVectorsAgreeToo(int bytes) throws Exception {
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:MaxVectorSize=" + bytes,
                        "-XX:+UseSerialGC",
                        "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
                        "-cp",
                        System.getProperty("java.class.path"),
                        ArithmeticTest.class.getName())
                .redirectErrorStream(true)
                .start();
        String output = new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(java.waitFor()).as(output).isZero();
        assertThat(output)
                .endsWith("lanes " + Math.min(Lanes.LANES, bytes / Float.BYTES))
                .doesNotContain("incubator");
    }

    @Test
    void referenceFftIsTheDft() {
        Signal in = noise(64, 1);
        Signal window = noise(64, 2);
        Signal out = Signal.zeros(64);
        reference.fft(64, in, 0, Aligned.of(window), out, 0);
        for (int k = 0; k < 64; k++) {
            double re = 0;
            double im = 0;
            for (int n = 0; n < 64; n++) {
                double magnitude = Math.sqrt(in.power(n) * window.power(n));
                double angle = Math.atan2(in.im()[n], in.re()[n])
                        + Math.atan2(window.im()[n], window.re()[n])
                        - 2 * Math.PI * k * n / 64;
                re += magnitude * Math.cos(angle);
                im += magnitude * Math.sin(angle);
            }
            assertThat(Math.hypot(out.re()[k] - re, out.im()[k] - im)).isLessThan(1e-4);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16})
    void fftAgrees(int order) {
        int size = 1 << order;
        Signal in = noise(size + 3, order);
        Signal window = noise(size, -order);
        agree(size + 5, 1e-5 * Math.sqrt(size), (math, out) -> math.fft(size, in, 3, Aligned.of(window), out, 5));
        // Each mixer differs from the one before in one thing.
        for (double[] mixer :
                new double[][] {{0.3, -0.137, 1}, {-7.6, -0.137, 1}, {-7.6, -0.137, 0.5}, {-7.6, 0.5, 0.5}}) {
            agree(
                    size,
                    2e-5 * Math.sqrt(size),
                    (math, out) -> math.mixedFft(size, in, 1, mixer[0], mixer[1], (float) mixer[2], out, 0));
        }
        if (size <= Arithmetic.MAX_DECHIRP) {
            int count = Math.min(3 * size, Arithmetic.MAX_DECHIRP);
            Signal windows = noise(count + 3, order);
            agree(ORIGIN + count, 1e-4 * size, (math, out) -> math.dechirp(order, windows, 3, count, out.re()));
        }
    }

    @Property(seed = "1", tries = 40)
    void loopsAgree(@ForAll @IntRange(min = 1, max = 700) int count, @ForAll @IntRange(max = 20) int offset) {
        Signal in = noise(2000, count);
        Signal other = noise(2000, -count);
        int whole = 32 * Math.ceilDiv(count, 32);
        agree(ORIGIN + 800, 1e-5, (math, out) -> math.multiply(in, offset, Aligned.of(other), out, 7, count));
        agree(ORIGIN + 800, 1e-5, (math, out) -> math.subtract(in, 5, 0.3f, out, offset, count));
        agree(
                ORIGIN + 800,
                1e-5,
                (math, out) -> math.fold(in, offset, Aligned.of(other), 0.37, new Aligned(out), whole));
        agree(
                1,
                1e-5 * whole,
                (math, out) ->
                        out.re()[0] = math.fold(in, offset, Aligned.of(other), 0.37, Aligned.zeros(whole), whole));
        float[] narrow = Aligned.of(
                        new Signal(ChannelFilter.plain(512).withNotch(count).narrow(), new float[1024]))
                .re();
        agree(ORIGIN + 800, 1e-5, (math, out) -> math.decimate(in, offset, narrow, new Aligned(out), 512));
        agree(ORIGIN + 800, 1e-5, (math, out) -> math.turn(in, offset, -7.2, count % 2 == 0, out, 3, whole));
        agree(
                ORIGIN + whole,
                2e-5,
                (math, out) -> math.oscillate(1234.56, 0.61 - count / 700.0, 1e-4 * offset, new Aligned(out), whole));
        agree(1, 1e-5 * whole, (math, out) -> out.re()[0] = math.energy(in, offset, whole));
        float[] gain = {0.3f, -1, 0.002f, 0.001f};
        agree(ORIGIN + 800, 1e-5, (math, out) -> math.subtractRamp(in, 5, gain, out, offset, count));
        agree(5, 1e-5 * count * count, (math, out) -> math.moments(in, offset, other, 3, count, out.re()));
        agree(300, 1e-5, (math, out) -> math.power(in, offset, 256, out.im(), 9));
        agree(128, 1, (math, out) -> {
            float[] powers = new float[300];
            reference.power(in, 0, 288, powers, 0);
            int[] tally = new int[ORIGIN + 128];
            math.vote(powers, 128, 1, tally, ORIGIN + 64, 64);
            math.vote(powers, offset, 2, tally, ORIGIN + 64, 64);
            for (int i = 0; i < 128; i++) {
                out.re()[i] = tally[ORIGIN + i] & 0xFFFF;
                out.im()[i] = tally[ORIGIN + i] >>> Short.SIZE;
            }
        });
    }

    @Property(seed = "3", tries = 100)
    void theScanStopsAtTheFirstValueAboveItsPowerOrAtItsEnd(
            @ForAll @IntRange(max = 70) int from,
            @ForAll @IntRange(max = 70) int count,
            @ForAll @IntRange(max = 140) int peak) {
        Signal in = Signal.ones(200);
        in.im()[peak] = 1;
        in.im()[peak + 1] = 2;
        int wanted = peak + 1 < from ? from + count : Math.clamp(peak, from, from + count);
        assertThat(vector.nextAbove(in, from, from + count, 1)).isEqualTo(wanted);
        assertThat(reference.nextAbove(in, from, from + count, 1)).isEqualTo(wanted);
    }

    @Property(seed = "2", tries = 40)
    void conversionAgrees(@ForAll Encoding encoding, @ForAll @IntRange(max = 200) int count, @ForAll long seed) {
        byte[] bytes = new byte[2000];
        new Random(seed).nextBytes(bytes);
        agree(220, 0, (math, out) -> math.convert(encoding, bytes, 24, 0.5f, out, 5, count));
    }

    @Test
    void floatsThatAreNoSamplesBecomeZero() {
        ByteBuffer bytes = ByteBuffer.allocate(8 * 33).order(ByteOrder.LITTLE_ENDIAN);
        float[] values = {Float.NaN, Float.NEGATIVE_INFINITY, 3e38f, -0.25f};
        for (int i = 0; bytes.hasRemaining(); i++) {
            bytes.putFloat(values[i % 4]);
        }
        Aligned out = Aligned.of(noise(33, 1));
        vector.convert(Encoding.F32, bytes.array(), 0, 1, out.signal(), ORIGIN, 33);
        assertThat(out.re()).containsOnly(0f);
        assertThat(out.im()).containsOnly(0f, -0.25f);
    }

    private void agree(int length, double tolerance, BiConsumer<Arithmetic, Signal> operation) {
        Signal got = noise(length, 0);
        Signal wanted = noise(length, 0);
        operation.accept(vector, got);
        operation.accept(reference, wanted);
        double worst = 0;
        for (int i = 0; i < length; i++) {
            worst = Math.max(worst, Math.abs(got.re()[i] - wanted.re()[i]));
            worst = Math.max(worst, Math.abs(got.im()[i] - wanted.im()[i]));
        }
        assertThat(worst).isBetween(0.0, tolerance);
    }

    private static Signal noise(int length, long seed) {
        Random random = new Random(seed);
        Signal out = Signal.zeros(length);
        for (int i = 0; i < length; i++) {
            out.re()[i] = (float) random.nextGaussian();
            out.im()[i] = (float) random.nextGaussian();
        }
        return out;
    }
}
