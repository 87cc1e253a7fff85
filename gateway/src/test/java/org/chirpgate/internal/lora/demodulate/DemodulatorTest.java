package org.chirpgate.internal.lora.demodulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.chirpgate.Scene.channel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.chirpgate.Scene;
import org.chirpgate.internal.kernels.Signal;
import org.chirpgate.internal.kernels.Windows;
import org.chirpgate.internal.lora.OneChannel;
import org.chirpgate.internal.lora.phy.FrameCode;
import org.chirpgate.internal.lora.sync.Complex;
import org.chirpgate.internal.lora.sync.Observation;
import org.chirpgate.internal.lora.sync.PreambleStart;
import org.chirpgate.internal.simulate.Transmission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DemodulatorTest {
    @ParameterizedTest
    @CsvSource({"false, EARLY_GRID", "true, LATE_GRID"})
    void theBestShiftsAreThoseSentAndTheirPhasesTellTheSender(boolean lateGrid, PhaseModel model) {
        Scene scene = new Scene(channel(8, 8));
        Transmission frame = scene.add(scene.next(8, 20).snrDb(-5).lateGrid(lateGrid));
        OneChannel air = new OneChannel(scene);
        FrameEstimate estimate = demodulate(air, frame);
        assertThat(estimate.model()).isEqualTo(model);
        assertThat(estimate.end()).isCloseTo(frame.endSeconds() * 125e3, within(0.1));
        assertThat(10 * Math.log10(estimate.signalPower() / estimate.otherPower()))
                .isCloseTo(-5, within(0.6));
    }

    @ParameterizedTest
    @CsvSource({"0, false, -1", "0, true, -1", "20, false, -1", "0, false, 20", "0, false, 4"})
    void aFrameOf25DbIsSubtractedDownToTheNoise(double dopplerHz, boolean lateGrid, int missingSymbol) {
        Scene scene = new Scene(channel(9, 9));
        double missing = missingSymbol < 12 ? missingSymbol : missingSymbol + 0.25;
        Transmission frame = scene.add(scene.next(9, 20)
                .snrDb(25)
                .startSeconds(0.1)
                .fading(dopplerHz)
                .lateGrid(lateGrid)
                .gain(t -> Math.floor(t * 125e3 / 512 - missing) == 0 ? 0 : 1));
        OneChannel air = new OneChannel(scene);
        List<Observation> head = new ArrayList<>(PreambleStart.earlierUpchirps(air.lock()));
        head.addAll(air.lock().observations());
        demodulate(air, frame).subtract(head, frame.code().encode(frame.payload()));
        Signal left = Signal.zeros((int) ((frame.endSeconds() - 0.1) * 250e3));
        air.history().read(25_000, left.length(), left);
        double power = IntStream.range(0, left.length())
                .mapToDouble(left::power)
                .average()
                .orElseThrow();
        // The ring is 1.6 times as wide as the band whose noise is measured.
        assertThat(power / (1.6 * air.history().noisePower())).isLessThan(1.6);
    }

    /** Fitting its gain would take noise and other frames with it. The carrier bends too slowly to count as fading. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.06})
    void aSteadyFrameIsSubtractedAsItWasTracked(double bendCycles) {
        assertThat(leftOver(9, 0, frame -> frame.phase(t -> bendCycles * Math.sin(25 * t))))
                .isLessThan(0.003);
    }

    @Test
    void symbolsWhosePhasesCannotBePredictedAreSubtractedToo() {
        assertThat(leftOver(
                        9,
                        0,
                        frame ->
                                frame.phase(t -> 0.37 * Math.pow(Math.max(0, Math.floor(t * 125e3 / 512 - 11.25)), 2))))
                .isLessThan(0.02);
    }

    /** Two of its 67 symbols are fillers, and stay. */
    @Test
    void theDownchirpsOfSf5EndBeforeItsFillers() {
        assertThat(leftOver(5, 15, frame -> frame)).isLessThan(0.039);
    }

    /** Returns the share of a frame's energy by which the history differs from the noise, once it has been subtracted. */
    private static double leftOver(int sf, double snrDb, UnaryOperator<Transmission.Builder> change) {
        Scene scene = new Scene(channel(sf, sf));
        Transmission.Builder sender =
                change.apply(scene.next(sf, 20).startSeconds(0.1).snrDb(snrDb));
        Transmission frame = scene.add(sender);
        Scene quiet = new Scene(channel(sf, sf));
        quiet.add(sender.snrDb(-100));
        int length = (int) ((frame.endSeconds() - 0.1) * 250e3);
        Signal noise = Signal.zeros(length);
        new OneChannel(quiet).history().read(25_000, length, noise);

        OneChannel air = new OneChannel(scene);
        double before = energyBeyond(noise, air);
        List<Observation> head = new ArrayList<>(PreambleStart.earlierUpchirps(air.lock()));
        head.addAll(air.lock().observations());
        demodulate(air, frame).subtract(head, frame.code().encode(frame.payload()));

        return energyBeyond(noise, air) / before;
    }

    private static double energyBeyond(Signal noise, OneChannel air) {
        Signal all = Signal.zeros(noise.length());
        air.history().read(25_000, all.length(), all);
        return IntStream.range(0, all.length())
                .mapToDouble(i -> Complex.at(all, i).minus(Complex.at(noise, i)).power())
                .sum();
    }

    /** Commits the shifts that were sent, and requires that the best were wrong no more often than the strongest bins. */
    private static FrameEstimate demodulate(OneChannel air, Transmission frame) {
        FrameCode code = frame.code();
        int[] sent = code.encode(frame.payload());
        Demodulator demodulator = new Demodulator(air.lock(), code.framing(), true, true);
        Windows windows = air.history().windows(frame.sf());
        int wrong = 0;
        int wrongPeaks = 0;
        for (int block = 0, at = 0; block < code.blocks(); block++) {
            int count = code.block(block).symbols();
            demodulator.read(count);
            SoftSymbol[] symbols = demodulator.softSymbols(code.block(block).spacing());
            demodulator.commit(Arrays.copyOfRange(sent, at, at + count));
            for (int i = 0; i < count; i++, at++) {
                wrong += symbols[i].shift(0) == sent[at] ? 0 : 1;
                wrongPeaks += windows.peakBin(i) == sent[at] ? 0 : 1;
            }
        }
        assertThat(wrong).isLessThanOrEqualTo(wrongPeaks);
        return demodulator.estimate();
    }
}
