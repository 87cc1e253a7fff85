package org.chirpgate.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimulateCommandTest {
    private static final String BAND = "simulate - --format cf32 --rate 250k --channel 0:125k";

    /** The sums are of what version 0.1.0 writes. */
    @ParameterizedTest
    @CsvSource({
        "--seconds 0.5 --per-second 40 --seed 7, 449934579",
        "--format cu8 --sf 9 --count 2 --sync 0xAB --drift 50, 3247006814"
    })
    void aSeedKeepsItsSamples(String flags, long sum) {
        CRC32 crc = new CRC32();
        crc.update(Run.of("simulate - --channel 868.1M:125k", flags).succeeded().bytes());
        assertThat(crc.getValue()).isEqualTo(sum);
    }

    @ParameterizedTest
    @ValueSource(strings = {"--fading 4", "--linewidth 10", "--signed-sync", "--bursts 50"})
    void eachFlagChangesTheSamplesInAWayThatTheSeedRepeats(String flag) {
        String frame = "--sf 8 --count 1 --sync 0x2B";
        byte[] changed = Run.of(BAND, frame, flag).succeeded().bytes();
        byte[] plain = Run.of(BAND, frame).bytes();
        assertThat(changed)
                .hasSameSizeAs(plain)
                .isNotEqualTo(plain)
                .isEqualTo(Run.of(BAND, frame, flag).bytes());
    }

    /** Against noise of power 1 in 250 kHz, 100 bursts a second of 1 ms at 10 dB add 1, or half that if they are narrow. */
    @ParameterizedTest
    @CsvSource({"noise, 2", "fsk, 1.5"})
    void burstsComeAtTheirRateLengthAndLevel(String kind, double power) {
        String quiet = "--per-second 0 --seconds 4";
        Run busy = Run.of(BAND, quiet, "--bursts 100 --burst-seconds 0.001 --burst-level 10 --burst-kind", kind);
        assertThat(busy.succeeded().err()).containsPattern("0 frames and \\d{3} bursts");
        assertThat(power(busy) / power(Run.of(BAND, quiet))).isCloseTo(power, withinPercentage(8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"fsk", "noise"})
    void theNoiseGivesWayToAStrongBurst(String kind) {
        FloatBuffer values =
                values(Run.of(BAND, "--per-second 0 --seconds 0.2 --bursts 10 --burst-level 60 --burst-kind", kind));
        float largest = 0;
        while (values.hasRemaining()) {
            largest = Math.max(largest, Math.abs(values.get()));
        }
        assertThat(largest).isBetween(0.2f, 1f);
    }

    private static FloatBuffer values(Run run) {
        return ByteBuffer.wrap(run.succeeded().bytes())
                .order(ByteOrder.LITTLE_ENDIAN)
                .asFloatBuffer();
    }

    private static double power(Run run) {
        double sum = 0;
        for (FloatBuffer values = values(run); values.hasRemaining(); ) {
            sum += Math.pow(values.get(), 2);
        }
        return sum;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void itReplacesItsOwnRecordingButNotTheAnnotationsOfOne(boolean packed, @TempDir Path folder) throws IOException {
        String flags = "--channel 868.1M --sf 7 --count 1";
        Path scene = folder.resolve("scene");
        Path found = folder.resolve("found.sigmf-meta");
        Run.of("simulate", scene, flags).succeeded();
        Run.of("simulate", scene, flags).succeeded();
        if (packed) {
            Path plain = folder.resolve("scene.sigmf-data");
            try (OutputStream out =
                    new GZIPOutputStream(Files.newOutputStream(folder.resolve("scene.sigmf-data.gz")))) {
                Files.copy(plain, out);
            }
            Files.delete(plain);
        }
        Run.of("decode", scene, "--channel 868.1M --annotate", found).succeeded();
        String annotations = Files.readString(found);

        assertThat(Run.of("simulate", found, flags).err()).contains("that simulate did not write");
        assertThat(found).hasContent(annotations);
    }
}
