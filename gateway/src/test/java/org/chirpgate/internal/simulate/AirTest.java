package org.chirpgate.internal.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.chirpgate.internal.kernels.Chirp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AirTest {
    private static final double RATE_HZ = 125e3;

    /** With frames and bursts at {@link #LOUD_DB}, these have an amplitude of 1 and the noise does not count. */
    private static final double NOISE_RMS = 1e-6;

    private static final double LOUD_DB = 120;

    private static Transmission.Builder frame() {
        return Transmission.of(7, new byte[20]).channel(0, 125e3).snrDb(LOUD_DB);
    }

    private static float[] render(Transmission frame, double rateHz, long seed) {
        float[] iq = new float[2 * (int) (frame.endSeconds() * rateHz)];
        new Air(rateHz, 0, NOISE_RMS * Math.sqrt(rateHz / RATE_HZ), List.of(frame), seed).next(iq, iq.length / 2);
        return iq;
    }

    private static float[] render(Interferer burst, double rateHz, int samples) {
        float[] iq = new float[2 * samples];
        new Air(rateHz, 868e6, NOISE_RMS, List.of(), List.of(burst), 1).next(iq, samples);
        return iq;
    }

    private static double power(float[] iq, int n) {
        return iq[2 * n] * iq[2 * n] + iq[2 * n + 1] * iq[2 * n + 1];
    }

    private static double meanPower(float[] iq, int from, int to) {
        return IntStream.range(from, to)
                .mapToDouble(n -> power(iq, n))
                .average()
                .orElseThrow();
    }

    /** Returns the phase of one sample less that of another, from -1/2 to 1/2. */
    private static double cycles(float[] a, int m, float[] b, int n) {
        double apart = Math.atan2(a[2 * m + 1], a[2 * m]) - Math.atan2(b[2 * n + 1], b[2 * n]);
        return Math.IEEEremainder(apart / (2 * Math.PI), 1);
    }

    @Property(seed = "1", tries = 20)
    void theStreamDoesNotDependOnHowItIsCut(@ForAll long seed, @ForAll @IntRange(min = 1, max = 3000) int step) {
        List<Transmission> frames = List.of(
                frame().fading(30).linewidthHz(20).startSeconds(0.003).build(),
                frame().startSeconds(0.01).build());
        List<Interferer> bursts = List.of(
                new Interferer.Noise(0.02, 0.004, LOUD_DB), new Interferer.Fsk(0.001, 0.03, LOUD_DB, 1e4, 4800, 5e3));
        float[] whole = new float[2 * 9000];
        new Air(RATE_HZ, 0, NOISE_RMS, frames, bursts, seed).next(whole, 9000);
        Air air = new Air(RATE_HZ, 0, NOISE_RMS, frames, bursts, seed);
        float[] joined = new float[whole.length];
        float[] part = new float[2 * step];
        for (int at = 0; at < joined.length; at += part.length) {
            air.next(part, step);
            System.arraycopy(part, 0, joined, at, Math.min(part.length, joined.length - at));
        }
        assertThat(joined).isEqualTo(whole);
    }

    @Test
    void fadingAndBurstsLeaveTheRestOfTheStreamAlone() {
        Transmission later = frame().startSeconds(0.1).build();
        float[] plain = new float[2 * 20_000];
        float[] changed = new float[plain.length];
        new Air(RATE_HZ, 0, NOISE_RMS, List.of(frame().build(), later), 5).next(plain, 20_000);
        List<Transmission> frames = List.of(frame().fading(9).linewidthHz(9).build(), later);
        new Air(RATE_HZ, 0, NOISE_RMS, frames, List.of(new Interferer.Noise(0, 0.05, 10)), 5).next(changed, 20_000);
        assertThat(Arrays.equals(plain, 20_000, 40_000, changed, 20_000, 40_000))
                .isTrue();
    }

    @Property(seed = "2", tries = 40)
    void aFadedFrameKeepsItsMeanPower(@ForAll long seed, @ForAll @DoubleRange(min = 0.01, max = 500) double spreadHz) {
        float[] iq = render(frame().fading(spreadHz).build(), RATE_HZ, seed);
        assertThat(meanPower(iq, 0, iq.length / 2)).isCloseTo(1, within(0.01));
    }

    @Test
    void theFadesFollowTheSeedAndNotTheSampleRate() {
        Transmission frame = frame().fading(40).build();
        float[] slow = render(frame, RATE_HZ, 3);
        float[] fast = render(frame, 2 * RATE_HZ, 3);
        for (int n = 0; n < slow.length / 2; n += 100) {
            assertThat(power(fast, 2 * n)).isCloseTo(power(slow, n), within(1e-3));
        }
        assertThat(power(render(frame, RATE_HZ, 4), 0)).isNotCloseTo(power(slow, 0), within(1e-2));
    }

    /** Rice's formula: the level falls through its RMS value sqrt(2 pi) / e times in a cycle of the Doppler spread. */
    @Test
    void fadesAreAsDeepAndAsFrequentAsRayleighs() {
        int steps = 200_000;
        RayleighFading fading = new RayleighFading(50, steps * 1e-3, new SplittableRandom(1));
        int deep = 0;
        int falls = 0;
        double last = 0;
        for (int i = 0; i < steps; i++) {
            fading.moveTo(i * 1e-3);
            double power = fading.re() * fading.re() + fading.im() * fading.im();
            deep += power < 0.1 ? 1 : 0;
            falls += last >= 1 && power < 1 ? 1 : 0;
            last = power;
        }
        assertThat((double) deep / steps).isCloseTo(1 - Math.exp(-0.1), withinPercentage(6));
        assertThat(falls / (steps * 1e-3 * 50)).isCloseTo(Math.sqrt(2 * Math.PI) / Math.E, withinPercentage(6));
    }

    @Test
    void phaseNoiseWalksAtTheRateOfItsLinewidth() {
        float[] plain = render(frame().build(), RATE_HZ, 1);
        float[] noisy = render(frame().linewidthHz(100).build(), RATE_HZ, 1);
        int lag = 4;
        double variance = IntStream.range(lag, plain.length / 2)
                .mapToDouble(n -> cycles(noisy, n, plain, n) - cycles(noisy, n - lag, plain, n - lag))
                .map(step -> Math.pow(2 * Math.PI * Math.IEEEremainder(step, 1), 2))
                .average()
                .orElseThrow();
        assertThat(variance).isCloseTo(2 * Math.PI * 100 * lag / RATE_HZ, withinPercentage(10));
    }

    @Test
    void gainAndPhaseCountTimeFromTheFramesStart() {
        Transmission.Builder frame = frame().startSeconds(0.01);
        float[] plain = render(frame.build(), RATE_HZ, 1);
        frame.gain(seconds -> seconds < 0.02 ? 1 : 0.5).phase(seconds -> 10 * seconds);
        float[] changed = render(frame.build(), RATE_HZ, 1);
        assertThat(power(changed, 3749)).isCloseTo(1, within(1e-3));
        assertThat(power(changed, 3751)).isCloseTo(0.25, within(1e-3));
        assertThat(cycles(changed, 5000, plain, 5000)).isCloseTo(0.3, within(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"11, 0x2B, false, 16, 88", "11, 0x2B, true, 16, 2008", "8, 0x87, true, 192, 56", "7, 0xAB, true, 80, 88"
    })
    void syncNibblesFromEightUpCanBeNegative(int sf, int word, boolean signed, int first, int second) {
        Waveform waveform = new Waveform(
                Transmission.of(sf, new byte[1])
                        .channel(0, 125e3)
                        .syncWord(word)
                        .signedSync(signed)
                        .build(),
                0);
        int chips = 1 << sf;
        assertThat(waveform.phase((8 * chips + 1) / RATE_HZ)).isCloseTo(Chirp.phase(chips, first, 1), within(1e-6));
        assertThat(waveform.phase((9 * chips + 1) / RATE_HZ)).isCloseTo(Chirp.phase(chips, second, 1), within(1e-6));
    }

    @Test
    void anFskBurstHasItsTimeLevelTonesAndBitRate() {
        float[] iq = render(new Interferer.Fsk(0.01, 0.2, LOUD_DB, 868.03e6, 5000, 4000), 500e3, 110_000);
        assertThat(meanPower(iq, 0, 5000) + meanPower(iq, 105_001, 110_000)).isLessThan(1e-9);
        assertThat(meanPower(iq, 5000, 105_000)).isCloseTo(0.25, withinPercentage(1));
        int changes = 0;
        double lastHz = 0;
        for (int n = 5001; n < 105_000; n++) {
            double offsetHz = cycles(iq, n, iq, n - 1) * 500e3 - 30e3;
            assertThat(Math.abs(offsetHz)).isCloseTo(4000, within(50.0));
            changes += offsetHz * lastHz < 0 ? 1 : 0;
            lastHz = offsetHz;
        }
        assertThat(changes).as("of 1000 random bits").isBetween(450, 550);
    }

    @Test
    void aNoiseBurstHasItsTimeAndLevel() {
        float[] iq = render(new Interferer.Noise(0.01, 0.02, LOUD_DB), 500e3, 20_000);
        assertThat(meanPower(iq, 0, 5000) + meanPower(iq, 15_001, 20_000)).isLessThan(1e-9);
        assertThat(meanPower(iq, 5000, 15_000)).isCloseTo(1, withinPercentage(4));
    }

    @Test
    void valuesThatMeanNothingAreRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(frame().fading(-1)::build)
                .withMessageContaining("Doppler");
        assertThatIllegalArgumentException()
                .isThrownBy(frame().linewidthHz(Double.NaN)::build)
                .withMessageContaining("linewidth");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Interferer.Noise(0, 0, 0))
                .withMessageContaining("length");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Interferer.Fsk(0, 1, 0, 0, 0, 0))
                .withMessageContaining("bit rate");
    }
}
