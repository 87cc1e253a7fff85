package org.chirpgate.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.chirpgate.internal.recording.Fixtures.chunk;
import static org.chirpgate.internal.recording.Fixtures.fmt;
import static org.chirpgate.internal.recording.Fixtures.gzip;
import static org.chirpgate.internal.recording.Fixtures.join;
import static org.chirpgate.internal.recording.Fixtures.meta;
import static org.chirpgate.internal.recording.Fixtures.sigmf;
import static org.chirpgate.internal.recording.Fixtures.wav;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecodeCommandTest {
    private static final String CHANNEL = "--channel 0:125k --sf 7 --json";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--region EU868 --sf 7-8 | --seconds 0.6 --format cu8",
                "--channel 868.1M:125k --sf 5-6 | --count 4 --cr 4/8 --no-crc --sync 0x12 --format cs8 --snr 10",
                "--channel 868.1M:500k --sf 9 --inverted --ldro on | --count 2 --cfo 20k --drift 100 --ppm -15 --format cf32",
                "--channel 433M:41.7k --sf 6 --implicit 9,4/7,sx127x | --count 2 --preamble 20 --start 0.0100013 --rate 48k --ppm 1"
            })
    void whatSimulateSendsIsDecodedAtTheAnnotatedPlace(String both, String scene) throws IOException {
        Path stem = folder.resolve("a scene");
        Run.of("simulate", stem, both, scene).succeeded();
        JsonNode meta = read(Path.of(stem + ".sigmf-meta"));
        List<JsonNode> packets =
                Run.of("decode", stem, both, "--json").succeeded().packets();
        assertThat(packets).isNotEmpty().hasSameSizeAs(meta.get("annotations"));
        for (JsonNode sent : meta.get("annotations")) {
            double start = sent.get("core:sample_start").asDouble()
                    / meta.at("/global/core:sample_rate").asDouble();
            assertThat(packets).anySatisfy(packet -> {
                assertThat(packet.get("payload")).isEqualTo(sent.get("chirpgate:payload"));
                assertThat(packet.get("freq")).isEqualTo(sent.get("chirpgate:freq"));
                assertThat(packet.get("start").asDouble()).isCloseTo(start, within(1e-4));
                assertThat(packet.get("cfo").asDouble())
                        .isCloseTo(sent.get("chirpgate:cfo").asDouble(), within(200.0));
            });
        }
    }

    @Test
    void severalFilesAreDecodedOnceEachAndOneFailureStopsNothing() throws IOException {
        Path wav = Files.write(folder.resolve("a b.wav"), wav("RIFF", fmt(1, 2, 16), chunk("data", frame("aa01"))));
        Path packed = Files.write(folder.resolve("b_250ksps.cs16.gz"), gzip(frame("bb02")));
        Path meta = sigmf(folder.resolve("c"), meta("ci16_le", "", ""), frame("cc03"));
        Run run =
                Run.of("decode", wav, folder.resolve("absent"), packed, folder.resolve("c.sigmf-data"), meta, CHANNEL);
        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.values("payload")).containsExactly("aa01", "bb02", "cc03");
        assertThat(run.values("file")).containsExactly(wav.toString(), packed.toString(), meta.toString());
    }

    @Test
    void retunesAndGapsGiveTrueFrequenciesAndTimes() throws IOException {
        int length = frame("aa01").length / 4;
        String captures = "{'core:sample_start':0,'core:frequency':868.1e6},"
                + "{'core:sample_start':%d,'core:frequency':433e6},".formatted(length)
                + "{'core:sample_start':%d,'core:frequency':868.5e6},".formatted(2 * length)
                + "{'core:sample_start':%d,'core:frequency':868.1e6,'core:global_index':250000000000}"
                        .formatted(3 * length);
        Path meta = sigmf(
                folder.resolve("x"),
                meta("ci16_le", "", captures),
                join(frame("aa01"), frame("bb02"), frame("cc03"), frame("dd04")));
        Run run = Run.of("decode", meta, "--region EU868 --sf 7 --json").succeeded();
        assertThat(run.values("payload")).containsExactly("aa01", "cc03", "dd04");
        assertThat(run.values("freq")).containsExactly("868100000", "868500000", "868100000");
        assertThat(run.packets().get(1).get("start").asDouble()).isCloseTo(2 * length / 250e3 + 0.05, within(1e-4));
        assertThat(run.packets().get(2).get("start").asDouble()).isCloseTo(1e6 + 0.05, within(1e-4));
        assertThat(run.err()).contains("passing over the captures at 1 centre", "lost in gaps");
    }

    @Test
    void eachSigmfChannelIsARadio() throws IOException {
        byte[] first = frame("aa01");
        byte[] second = frame("bb02");
        ByteArrayOutputStream both = new ByteArrayOutputStream();
        for (int at = 0; at < first.length; at += 4) {
            both.write(first, at, 4);
            both.write(second, at, 4);
        }
        Path meta = sigmf(folder.resolve("x"), meta("ci16_le", ",'core:num_channels':2", ""), both.toByteArray());
        assertThat(Run.of("decode", meta, CHANNEL).packets())
                .extracting(
                        packet -> packet.get("radio") + packet.get("payload").asText())
                .containsExactlyInAnyOrder("0aa01", "1bb02");
    }

    @Test
    void aRecordingCutShortGivesEveryCompletePacket() throws IOException {
        byte[] whole = join(frame("aa01"), frame("bb02"));
        Path cut = Files.write(folder.resolve("x_250ksps.cs16"), Arrays.copyOf(whole, whole.length * 3 / 4 | 1));
        Run run = Run.of("decode", cut, CHANNEL).succeeded();
        assertThat(run.values("payload")).containsExactly("aa01");
        assertThat(run.err()).contains("cut short", "1 good packet ", "times real time", "back end");
    }

    @Test
    void aPacketIsPrintedBeforeAStalledPipeGoesOn() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        List<String> printedAtStall = new ArrayList<>();
        InputStream stall = new InputStream() {
            @Override
            public int read() {
                printedAtStall.add(out.toString());
                return -1;
            }
        };
        InputStream pipe = new SequenceInputStream(new ByteArrayInputStream(frame("aa01")), stall);
        Run.of(pipe, out, "decode - --format cs16 --rate 250k", CHANNEL).succeeded();
        assertThat(printedAtStall.getFirst()).contains("aa01");
    }

    @Test
    void damageLateInAPackedFileFailsButLosesNothingBeforeIt() throws IOException {
        byte[] packed = gzip(frame("aa01"));
        packed[packed.length - 6] ^= 1;
        Path marks = folder.resolve("x.sigmf-meta");
        Run run = Run.of(
                "decode", Files.write(folder.resolve("x_250ksps.cs16.gz"), packed), CHANNEL, "--annotate", marks);
        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.err()).contains("cannot read all of");
        assertThat(run.values("payload")).containsExactly("aa01");
        assertThat(read(marks).get("annotations")).hasSize(1);
    }

    @Test
    void aClosedPipeEndsTheProgramQuietly() throws Exception {
        Path file = Files.write(folder.resolve("x_250ksps.cs16"), frame("aa01"));
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        Process process = new ProcessBuilder(
                        java.toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "decode",
                        file.toString(),
                        "--channel=0:125k",
                        "--sf=7",
                        "--backend=reference")
                .start();
        process.getInputStream().close();
        assertThat(new String(process.getErrorStream().readAllBytes()))
                .doesNotContain("chirpgate: ", "Exception", "good packet");
        assertThat(process.waitFor()).isZero();
    }

    @Test
    void theSyncFilterCountsWhatItHides() throws IOException {
        Path file = Files.write(folder.resolve("x_250ksps.cs16"), frame("aa01"));
        Run run = Run.of("decode", file, CHANNEL, "--sync 0x12,0x2b").succeeded();
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains("1 hidden by --sync");
    }

    @Test
    void annotationsOpenAsARecordingAndKeepWhatWasThere() throws IOException {
        Path wav = Files.write(
                folder.resolve("x.wav"),
                wav("RIFF", fmt(1, 2, 16), chunk("data", frame("aa01")), chunk("LIST", new byte[6])));
        Path first = folder.resolve("first.sigmf-meta");
        Path second = folder.resolve("second.sigmf-meta");
        Run.of("decode", wav, CHANNEL, "--annotate", first).succeeded();
        assertThat(Run.of("decode", first, CHANNEL, "--annotate", second)
                        .succeeded()
                        .values("payload"))
                .containsExactly("aa01");
        assertThat(read(first).at("/global/core:trailing_bytes").asInt()).isEqualTo(14);
        assertThat(read(second).get("annotations")).hasSize(2).allSatisfy(annotation -> {
            assertThat(annotation.get("core:sample_start").asInt()).isCloseTo(12_500, within(2));
            assertThat(annotation.get("core:freq_upper_edge").asInt()).isCloseTo(62_500, within(100));
        });
    }

    @Test
    void annotationsOfSwappedSamplesLieWhereTheStoredEnergyIs() throws IOException {
        // Swapping I and Q mirrors the band and inverts the chirps.
        String band = "--rate 250k --center 868M --sf 7";
        Path file = Files.write(
                folder.resolve("x.cs16"),
                Run.of("simulate -", band, "--channel 867.95M --inverted --count 1 --snr 10 --ppm 0 --cfo 2k")
                        .bytes());
        Path marks = folder.resolve("x.sigmf-meta");
        Run.of("decode", file, band, "--channel 868.05M --swap-iq --annotate", marks)
                .succeeded();
        JsonNode annotation = read(marks).at("/annotations/0");
        assertThat(annotation.get("chirpgate:freq").asInt()).isEqualTo(868_050_000);
        assertThat(annotation.get("core:freq_lower_edge").asInt()).isCloseTo(867_889_500, within(100));
        assertThat(annotation.get("core:freq_upper_edge").asInt()).isCloseTo(868_014_500, within(100));
    }

    @Test
    void thePlotBoxesThePacketWhereItsEnergyIs() throws IOException {
        Path file = Files.write(
                folder.resolve("x_500ksps.cs16"),
                Run.of("simulate - --rate 500k --center 0 --channel 150k:125k --sf 7 --count 1 --snr 20")
                        .bytes());
        Path png = folder.resolve("x.png");
        Run.of("decode", file, "--channel 150k:125k --sf 7 --plot", png).succeeded();
        BufferedImage image = ImageIO.read(png.toFile());
        int[] column = image.getRGB(780, 40, 1, 700, null, 0, 1);
        int[] edges =
                IntStream.range(0, 700).filter(y -> column[y] == 0xFF4DFF9A).toArray();
        assertThat(edges).hasSize(2);
        assertThat(edges[0]).isCloseTo(52, within(5));
        assertThat(edges[1]).isCloseTo(227, within(5));
        assertThat(redness(image, 140)).isGreaterThan(2 * redness(image, 560));
    }

    private static int redness(BufferedImage image, int y) {
        return Arrays.stream(image.getRGB(700, 40 + y, 160, 1, null, 0, 160))
                .map(rgb -> rgb >> 16 & 0xFF)
                .sum();
    }

    /** Returns cs16 at 250 kS/s with one SF7 frame in the middle of the band, from 0.05 s. */
    private static byte[] frame(String hex) {
        return Run.of("simulate - --rate 250k --channel 0:125k --sf 7 --count 1 --snr 10 --ppm 0 --payload", hex)
                .succeeded()
                .bytes();
    }

    private static JsonNode read(Path path) throws IOException {
        return new ObjectMapper().readTree(path.toFile());
    }
}
