package org.chirpgate.internal.lora.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.chirpgate.Scene.channel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.chirpgate.Scene;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.kernels.Windows;
import org.chirpgate.internal.lora.OneChannel;
import org.chirpgate.internal.lora.decode.FrameDecoder;
import org.chirpgate.internal.lora.demodulate.Demodulator;
import org.chirpgate.internal.lora.demodulate.FrameEstimate;
import org.chirpgate.internal.lora.phy.FrameCode;
import org.chirpgate.internal.lora.search.Candidate;
import org.chirpgate.internal.simulate.Interferer;
import org.chirpgate.internal.simulate.Transmission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A frame of SF8 on several antennas, each with its own noise and its own phase. */
class CombinedBeamTest {
    private static final int CHIPS = 256;
    private static final double SYMBOL_SECONDS = CHIPS / 125e3;
    private static final double START_SECONDS = 0.1;

    private final List<ChannelHistory> antennas = new ArrayList<>();
    private Transmission frame;

    @Test
    void everySymbolHasTheSumOfTheSnrsAndEachAntennaItsOwnGainAndNoise() {
        add(1, sender -> sender.snrDb(-3));
        add(1, sender -> sender.snrDb(0));
        add(4, sender -> sender.snrDb(-3));
        Lock lock = lock();
        assertThat(lock.observations())
                .allSatisfy(symbol -> assertThat(snrDb(List.of(symbol))).isCloseTo(3, within(1.5)));
        FrameEstimate estimate = demodulate(lock);
        Beam beam = estimate.beam();
        assertThat(snrDb(estimate.data())).isCloseTo(3, within(0.4));
        assertThat(beam.gain(0).power()).isCloseTo(0.25, withinPercentage(20));
        assertThat(beam.gain(2).power()).isCloseTo(0.25 * 16, withinPercentage(20));
        assertThat(beam.noise(1)).isEqualTo(1);
        assertThat(beam.noise(2)).isCloseTo(16, withinPercentage(20));
        assertThat(estimate.isSteady()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 30})
    void anAntennaThatIsSilentOrOnlyNoiseCostsNothing(double scale) {
        add(scale, sender -> sender.snrDb(-60));
        add(1, sender -> sender.snrDb(0));
        FrameEstimate estimate = demodulate(lock());
        assertThat(snrDb(estimate.data())).isCloseTo(0, within(0.4));
        assertThat(estimate.beam().gain(1).abs()).isCloseTo(1, within(0.05));
        assertThat(estimate.isSteady()).isTrue();
    }

    /** The burst covers a part of the preamble, all of it, or the data. */
    @ParameterizedTest
    @CsvSource({"2, 3, 3", "-1, 13, 3", "12, 60, 0"})
    void anAntennaCountsWhileNoBurstLiesOnIt(int from, int symbols, double sumDb) {
        add(
                1,
                sender -> sender.snrDb(0),
                new Interferer.Noise(START_SECONDS + from * SYMBOL_SECONDS, symbols * SYMBOL_SECONDS, 45));
        add(1, sender -> sender.snrDb(0));
        FrameEstimate estimate = demodulate(lock());
        assertThat(snrDb(estimate.data().subList(0, 1))).isGreaterThan(-1);
        assertThat(snrDb(estimate.data().subList(2, 8))).isCloseTo(sumDb, within(0.6));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theBeamFollowsAntennasThatTurnAgainstEachOther(boolean silentToo) {
        add(1, sender -> sender.snrDb(0).phase(t -> 8 * Math.max(0, t - 12 * SYMBOL_SECONDS)));
        add(1, sender -> sender.snrDb(0).phase(t -> -8 * Math.max(0, t - 12 * SYMBOL_SECONDS)));
        if (silentToo) {
            add(0, sender -> sender);
        }
        Lock lock = lock();
        FrameEstimate estimate = demodulate(lock);
        assertThat(snrDb(estimate.data())).isCloseTo(3, within(0.6));
        assertThat(estimate.beam().hasTurned()).isTrue();
        assertThat(estimate.isSteady()).isFalse();
        assertThat(estimate.beam().gain(0).power()).isCloseTo(0.5, within(0.1));
        assertThat(lock.beam().hasTurned()).isFalse();
        assertThat(lock.beam().gain(0).power()).isCloseTo(0.5, within(0.1));
    }

    @Test
    void aWindowOfSilenceIsEmptyAndDoesNotTurnTheBeam() {
        add(1, sender -> sender.snrDb(0));
        add(1, sender -> sender.snrDb(0));
        Beam beam = lock().beam().copy();
        Complex before = beam.gain(0);
        Windows windows = beam.windows(8);
        windows.add(-2 * CHIPS, 0, false);
        beam.correlate();
        beam.steer(0, 0, 1);
        assertThat(windows.spectra().power(windows.index(0, 0)) + windows.meanPower(0))
                .isZero();
        assertThat(beam.gain(0)).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(ints = {-3, 3})
    void aFewBinsOfAWindowHaveTheLevelsOfTheWhole(int late) {
        add(1, sender -> sender.snrDb(0));
        add(1, sender -> sender.snrDb(0));
        Beam beam = lock().beam();
        Windows windows = beam.windows(8, 4);
        windows.add(START_SECONDS * 125e3 + 2 * CHIPS + late, 0, false);
        beam.correlate();
        assertThat(windows.peakPower(0))
                .isCloseTo(windows.spectra().power(windows.index(0, late)), withinPercentage(1));
        assertThat(windows.peakPower(0) / windows.noise(0)).isCloseTo(2 * CHIPS, withinPercentage(30));
    }

    @Test
    void anAntennaThatFallsSilentLeavesTheFrameToTheOther() {
        add(t -> t < START_SECONDS + 14 * SYMBOL_SECONDS ? 1 : 0, sender -> sender.snrDb(0));
        add(1, sender -> sender.snrDb(0));
        Lock lock = lock();
        List<Observation> data = demodulate(lock).data();
        assertThat(snrDb(data.subList(4, 30))).isCloseTo(0, within(0.4));
        assertThat(data)
                .allMatch(symbol -> symbol.peak().abs() > 0.5 * lock.tracker().amplitude());
    }

    @Test
    void theBeamHasTheNoiseOfTheBestAntennaWhereverThatStands() {
        add(1, sender -> sender.snrDb(5));
        add(2, sender -> sender.snrDb(-5));
        add(3, sender -> sender.snrDb(0));
        assertThat(lock().beam().noise(0)).isEqualTo(1);
    }

    @Test
    void steadyGainsAreMeasuredOverTheWholeFrame() {
        for (int a = 0; a < 6; a++) {
            add(1, sender -> sender.snrDb(-3));
        }
        Beam beam = demodulate(lock()).beam();
        double mean = IntStream.range(0, 6)
                .mapToDouble(a -> beam.gain(a).abs())
                .average()
                .orElseThrow();
        for (int a = 0; a < 6; a++) {
            assertThat(beam.gain(a).abs()).isCloseTo(mean, withinPercentage(3));
        }
    }

    /** The burst covers fewer than half of the upchirps, or more. */
    @ParameterizedTest
    @ValueSource(ints = {3, 5})
    void aBurstOnSomeUpchirpsDoesNotTurnTheBeamAwayFromAWeakFrame(int symbols) {
        add(1, sender -> sender.snrDb(-10), new Interferer.Noise(START_SECONDS, symbols * SYMBOL_SECONDS, 30));
        add(1, sender -> sender.snrDb(-10));
        assertThat(snrDb(lock().observations().subList(6, 10))).isGreaterThan(-12);
        assertThat(lock().beam().gain(1).power()).isGreaterThan(0.3);
    }

    /** Adds an antenna whose samples, noise and all, are scaled. */
    private void add(double scale, UnaryOperator<Transmission.Builder> sender, Interferer... bursts) {
        add(t -> scale, sender, bursts);
    }

    private void add(DoubleUnaryOperator scale, UnaryOperator<Transmission.Builder> sender, Interferer... bursts) {
        Scene scene = new Scene(channel(8, 8)).seed(antennas.size());
        frame = scene.add(sender.apply(scene.next(8, 20).ppm(0).startSeconds(START_SECONDS)));
        Arrays.stream(bursts).forEach(scene::add);
        antennas.add(new OneChannel(scene, OneChannel.scaled(scene, scale)).history());
    }

    private Lock lock() {
        Candidate candidate = new Candidate(8, START_SECONDS * 125e3 + 8 * CHIPS, 70, false, false, 0);
        return new Synchronizer(Beam.of(antennas, 8), hz -> 0, true, true)
                .synchronize(candidate, 0)
                .locks()
                .getFirst();
    }

    private FrameEstimate demodulate(Lock lock) {
        FrameCode code = frame.code();
        Demodulator demodulator = new Demodulator(lock, code.framing(), true, true);
        FrameDecoder decoder =
                new FrameDecoder(demodulator, new FrameDecoder.Setup(code.framing(), null, false, false, true, true));
        while (decoder.payload() == null) {
            assertThat(decoder.decodeBlock()).isTrue();
        }
        assertThat(decoder.payload().bytes()).isEqualTo(frame.payload());
        return demodulator.estimate();
    }

    private static double snrDb(List<Observation> symbols) {
        double sum = symbols.stream()
                .mapToDouble(symbol -> symbol.peak().power() / symbol.noise())
                .sum();
        return 10 * Math.log10(sum / symbols.size() / CHIPS);
    }
}
