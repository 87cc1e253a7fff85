package org.chirpgate.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.chirpgate.internal.recording.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code --from}, {@code --to} and the plot of more than a few seconds. */
class LongRecordingTest {
    private static final String CHANNEL = "--channel 0:125k --sf 7";
    private static final String RAW = "--format cs8 --rate 250k --json " + CHANNEL;
    private static final int SECOND_BYTES = 500_000;
    private static final int GOOD = 0xFF4DFF9A;

    @TempDir
    Path folder;

    @Test
    void aFileGzipAndAPipeGiveTheSameFramesAtTheirOwnTimes() throws IOException {
        byte[] samples = seconds(4);
        String flags = RAW + " --from 1 --to 0:03";
        for (Run run : List.of(
                Run.of("decode", Files.write(folder.resolve("x"), samples), flags),
                Run.of("decode", Files.write(folder.resolve("x.gz"), Fixtures.gzip(samples)), flags),
                Run.of(new ByteArrayInputStream(samples), new ByteArrayOutputStream(), "decode -", flags))) {
            assertThat(tenths(run)).containsExactly(15L, 25L);
            assertThat(run.err()).contains("in 2.00 s of air").doesNotContain("lost", "cut short");
        }
    }

    @Test
    void timesIncludeGapsAndAnnotationsPointIntoTheWholeRecording() throws IOException {
        String captures = "{'core:sample_start':0,'core:datetime':'2026-01-02T03:04:05Z'},"
                + "{'core:sample_start':250000,'core:global_index':2750000,'core:header_bytes':6},"
                + "{'core:sample_start':750000,'core:global_index':5000000}";
        Path meta = Fixtures.sigmf(
                folder.resolve("x"),
                Fixtures.meta("ci8", "", captures),
                Fixtures.join(seconds(1), new byte[6], seconds(3)));
        assertThat(tenths(Run.of("decode", meta, CHANNEL, "--json --from 5 --to 15")))
                .containsExactly(115L, 125L);
        Path found = folder.resolve("found.sigmf-meta");
        Run run = Run.of("decode", meta, "--sf 7 --json --from 12 --to 99 --annotate", found);
        assertThat(tenths(run)).containsExactly(125L, 205L);
        assertThat(run.values("time").getFirst()).matches("2026-01-02T03:04:17.(5|4999).*");
        assertThat(run.err()).doesNotContain("cut short");
        JsonNode annotations = new ObjectMapper().readTree(found.toFile()).get("annotations");
        assertThat(annotations.get(1).get("core:sample_start").asLong()).isBetween(624_990L, 625_010L);
        assertThat(Run.of("decode", meta, CHANNEL, "--from 2 --to 3").err()).contains("no samples between");
    }

    @ParameterizedTest
    @CsvSource({
        "--from 5, 'ends at 1 s, before --from 5'",
        "--from 0.5 --to 0.25, --to 0.25 is not after --from 0.5",
        "--from -1, is not a time",
        "--to 1:75, is not a time",
        "--to 1000001, is not a time"
    })
    void wrongTimesAreWrongUsage(String flags, String message) throws IOException {
        Run run = Run.of("decode", Files.write(folder.resolve("x"), seconds(1)), RAW, flags);
        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains(message);
    }

    @Test
    void aLongPlotIsCutIntoStripsInWhichAShortFrameKeepsItsWidth() throws IOException {
        byte[] samples = new byte[50 * SECOND_BYTES];
        System.arraycopy(seconds(1), 0, samples, 47 * SECOND_BYTES, SECOND_BYTES);
        Path plot = folder.resolve("x.png");
        Run.of("decode", Files.write(folder.resolve("x"), samples), RAW, "--from 10 --plot", plot)
                .succeeded();
        BufferedImage image = ImageIO.read(plot.toFile());
        // 47.5 s is half way along the third strip, and the frame's 31 ms are three pixels between its box's sides.
        int y = 40 + 2 * (256 + 36) + 128;
        assertThat(IntStream.range(0, image.getWidth()).filter(x -> image.getRGB(x, y) == GOOD))
                .containsExactly(80 + 700 - 1, 80 + 700 + 3);
    }

    /** Each second has one frame, which begins half way through it. */
    private static byte[] seconds(int count) {
        byte[] one = Run.of(
                        "simulate - --format cs8 --rate 250k --center 0 --count 1 --start 0.5 --seconds 1",
                        CHANNEL,
                        "--payload c0ffee --ppm 0")
                .succeeded()
                .bytes();
        return Fixtures.join(IntStream.range(0, count).mapToObj(i -> one).toArray(byte[][]::new));
    }

    private static List<Long> tenths(Run run) throws IOException {
        return run.succeeded().values("start").stream()
                .map(start -> Math.round(10 * Double.parseDouble(start)))
                .toList();
    }
}
