package org.chirpgate.internal.bench.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.chirpgate.internal.lora.sync.Complex;

class NoisyFrameTest {
    private static final int N = 128;

    /** The paper's equation (1), written out, for a whole frame. */
    private static double phase(double t, int[] payload) {
        double since = t < 12.25 * N ? t : t - 12.25 * N;
        int symbol = (int) (since / N);
        double u = since - symbol * N;
        int[] preamble = {0, 0, 0, 0, 0, 0, 0, 0, 24, 32, 0, 0, 0};
        int s = t < 12.25 * N ? preamble[symbol] : payload[symbol];
        double up = u * u / (2 * N) + ((double) s / N - (u < N - s ? 0.5 : 1.5)) * u;
        return t >= 10 * N && t < 12.25 * N ? -up : up;
    }

    @Property(seed = "1", tries = 200)
    void everyWindowIsThePapersSignal(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int[] payload = random.ints(NoisyFrame.PAYLOAD_SYMBOLS, 0, N).toArray();
        double cfo = random.nextDouble(-N / 4.0, N / 4.0);
        double sto = random.nextDouble(N);
        int window = random.nextInt(16);
        boolean down = random.nextBoolean();
        NoisyFrame air = new NoisyFrame(7, random);
        air.send(payload);
        air.setOffsets(cfo, sto);
        air.setSnr(200);

        int peak = air.demodulate(window, 0, 0, down);

        double start = (window < 12 ? window : window + 0.25) * N;
        for (int bin = peak - 1; bin <= peak + 1; bin++) {
            Complex sum = Complex.ZERO;
            for (int n = 0; n < N; n++) {
                double received = phase(start + n + sto, payload) + cfo * (start + n) / N;
                sum = sum.plus(Complex.unit(received + (down ? 1 : -1) * phase(n, payload) - (double) bin * n / N));
            }
            assertThat(air.bin(bin).re()).isCloseTo(sum.re(), within(0.02));
            assertThat(air.bin(bin).im()).isCloseTo(sum.im(), within(0.02));
        }
    }
}
