package org.chirpgate.internal.bench.sensitivity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.chirpgate.internal.cli.Main;
import org.chirpgate.internal.lora.phy.FrameCode;
import org.chirpgate.internal.simulate.Air;
import org.chirpgate.internal.simulate.Transmission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MovingSendersTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"5, 5", "7, 5", "7, 8"})
    void withoutFadingHardDecisionsLoseWhatTheClosedFormSays(int sf, int codingRate) {
        Transmission.Builder frame = Transmission.of(sf, new byte[20]).codingRate(codingRate);
        frame.snrDb(IdealReceiver.snrDb(frame.build().code(), 0.5)).ppm(15).startSeconds(0.0123);
        HardDecisions ideal = new HardDecisions(sf);
        assertThat(LongStream.range(0, 400)
                        .filter(seed -> ideal.reads(frame.build(), seed))
                        .count())
                .isBetween(170L, 240L);
    }

    /** Symbols 0 to 7 are the first block, which corrects; at 4/5, symbol 12 is parity. */
    @ParameterizedTest
    @CsvSource({
        "5, 3, 3, true",
        "5, 3, 4, false",
        "5, 8, 8, false",
        "5, 12, 12, true",
        "6, 9, 9, false",
        "7, 9, 9, true",
        "8, 9, 10, false"
    })
    void onlyTheLongCodesCorrectASymbol(int codingRate, int firstWrong, int lastWrong, boolean decodes) {
        FrameCode code = new WeakFrames(7, codingRate).code();
        int[] sent = code.encode(new byte[20]);
        int[] heard = sent.clone();
        for (int i = firstWrong; i <= lastWrong; i++) {
            // In Gray code, this turns every bit.
            heard[i] ^= i < 8 ? 0b1010100 : 0b1010101;
        }
        assertThat(HardDecisions.decodes(code, sent, heard)).isEqualTo(decodes);
    }

    @Test
    void bothReceiversMeetTheSameFades() {
        new WeakFrames(7, 5).send(100, 40, 3, 1, (frame, seed) -> {
            assertThat(frame.variation().dopplerHz()).isEqualTo(40);
            for (double seconds = 0.001; seconds < 0.05; seconds += 0.007) {
                assertThat(level(HardDecisions.inSync(frame), 125e3, seed, seconds))
                        .isCloseTo(level(frame, 250e3, seed, seconds), within(0.01));
            }
        });
    }

    private static double level(Transmission frame, double rateHz, long seed, double seconds) {
        int samples = (int) ((frame.startSeconds() + seconds) * rateHz);
        float[] iq = new float[2 * samples];
        new Air(rateHz, frame.freqHz(), 1e-5 * Math.sqrt(rateHz / 125e3), List.of(frame), seed).next(iq, samples);
        return Math.hypot(iq[iq.length - 2], iq[iq.length - 1]);
    }

    @Test
    void lossesAreCountedForEachReceiver() {
        WeakFrames sender = new WeakFrames(7, 5);
        assertThat(MovingSenders.send(sender, 10, 0.01, 5, 1)).isEqualTo(new MovingSenders.Losses(0, 0, 0, 0));
        assertThat(MovingSenders.send(sender, -30, 10, 5, 1)).isEqualTo(new MovingSenders.Losses(5, 5, 0, 0));
        assertThat(MovingSenders.dopplerHz(5)).isCloseTo(4.02, within(0.01));
    }

    @Test
    void eachPartWritesItsOwnFiles() throws IOException {
        assertThat(bench("--only=moving")).isZero();
        assertThat(folder.resolve("sensitivity.csv")).doesNotExist();
        assertThat(lines("sensitivity-moving.csv"))
                .hasSize(8)
                .startsWith("sf,speed_kmh,doppler_hz,snr_db,frames,per,low,high,ideal_per,only_ideal,false_packets")
                .last()
                .asString()
                .startsWith("7,100,80.4353,7.5,1,");
        Files.delete(folder.resolve("sensitivity-moving.csv"));

        assertThat(bench("--only=steady")).isZero();
        assertThat(folder.resolve("sensitivity-moving.csv")).doesNotExist();
        assertThat(lines("sensitivity.csv"))
                .startsWith(
                        "sf,snr_db,frames,per,ideal_per,missed,mis_synchronized,bad_header,mis_decoded,false_packets");
        assertThat(lines("sensitivity-summary.csv"))
                .startsWith("sf,ideal_snr_db,snr_db,low,high,gain_db,frames,false_packets");
        assertThat(folder.resolve("sensitivity-antennas.csv")).doesNotExist();

        assertThat(bench("--only=antennas")).isZero();
        assertThat(lines("sensitivity-antennas.csv")).last().asString().matches("7,4,-13\\.4\\d*,1,0,0");
        assertThat(lines("sensitivity-antennas-summary.csv"))
                .hasSize(4)
                .startsWith("sf,antennas,snr_db,gain_db,low,high,ideal_gain_db");
        assertThat(folder.resolve("sensitivity-antennas.png")).isNotEmptyFile();
        assertThat(bench("--margin=NaN")).isEqualTo(2);
    }

    private int bench(String flag) {
        return Main.run("bench", "sensitivity", "--sf=7", "--trials=1", "--out=" + folder, flag);
    }

    private List<String> lines(String file) throws IOException {
        return Files.readAllLines(folder.resolve(file));
    }
}
