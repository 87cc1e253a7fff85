package org.chirpgate.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.simulate.Air;
import org.chirpgate.internal.simulate.Transmission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code decode} finds a recorder's error in ppm, and takes it. */
class CrystalErrorTest {
    @TempDir
    Path folder;

    private Run decode(double errorPpm, String flags) throws IOException {
        double fast = 1 + errorPpm * 1e-6;
        List<Transmission> frames = IntStream.range(0, 6)
                .mapToObj(i -> Transmission.of(7, new byte[] {1, 2, (byte) i})
                        .channel(868_100_000, 125e3)
                        .startSeconds(0.02 + 0.05 * i)
                        .build())
                .toList();
        byte[] samples = new Air(250e3 * fast, 868.1e6 * fast, 0.05, frames, 1)
                .next(90_000, SampleFormat.CS16)
                .array();
        return Run.of("decode", Files.write(folder.resolve("a.cs16"), samples), "--rate 250k --json --sf 7", flags);
    }

    @Test
    void aRecorderThatHearsNothingIsToldItsErrorAndThenHearsAll() throws IOException {
        String flags = "--center 868.1M --channel 868.1M";
        Run deaf = decode(50, flags);
        assertThat(deaf.packets()).isEmpty();
        assertThat(deaf.err()).contains("50 ppm below their channels", "use --ppm 50");

        Run corrected = decode(50, flags + " --ppm 50").succeeded();
        assertThat(corrected.values("freq")).hasSize(6).containsOnly("868100000");
        assertThat(corrected.values("cfo")).allMatch(cfo -> Math.abs(Double.parseDouble(cfo)) < 50);
        assertThat(corrected.err()).doesNotContain("--ppm");
    }

    @Test
    void packetsThatAreHeardSuggestTheRest() throws IOException {
        assertThat(decode(-30, "--center 868.1M --channel 868.1M --ppm -10")
                        .succeeded()
                        .err())
                .contains("use --ppm -30");
    }

    @Test
    void aRecorderThatDamagesMostPacketsIsToldItsError() throws IOException {
        Path recording = folder.resolve("off");
        Run.of("simulate", recording, "--region EU868 --seconds 3 --ppm -50 --format cu8")
                .succeeded();
        Run run = Run.of("decode", recording, "--region EU868 --json").succeeded();
        assertThat(run.packets()).hasSizeBetween(1, 4);
        assertThat(run.err()).contains("use --ppm 50");

        Run.of("simulate", recording, "--channel 868.1M --sf 7 --count 2 --ppm -30")
                .succeeded();
        Run harmless = Run.of("decode", recording, "--channel 868.1M --json");
        assertThat(harmless.packets()).hasSize(2);
        assertThat(harmless.err()).doesNotContain("--ppm");
    }

    @Test
    void aCorrectionNeedsTheCentre() throws IOException {
        assertThat(decode(0, "--channel 0 --ppm 3").err()).contains("give --center");
    }
}
