package org.chirpgate.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.chirpgate.internal.recording.Fixtures.join;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.chirpgate.internal.recording.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code decode} finds signals by itself, and says why when it decodes nothing. */
class SearchTest {
    private static final String BAND = "--rate 250k --center 0";
    private static final String FRAME = "--count 1 --payload c0ffee0123 --ppm 0";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--channel 37k:125k --sf 9 | -9",
                "--channel -48k:125k --sf 5 --inverted | 15",
                "--channel 0:250k --sf 8 | 0",
                "--channel -71k:20.833333k --sf 7 | 15"
            })
    void thePrintedFlagsAreThoseOfTheSender(String flags, int snrDb) throws IOException {
        Run run = Run.of("decode", write(simulate(flags, FRAME, "--snr " + snrDb)), BAND, "--json")
                .succeeded();
        assertThat(run.values("payload")).containsExactly("c0ffee0123");
        assertThat(run.err()).endsWith("to decode these directly, add: " + flags + "\n");
    }

    @ParameterizedTest
    @ValueSource(floats = {1e-25f, 1e25f})
    void floatsOfAnyScaleWithHolesAreSearchedAlike(float scale) throws IOException {
        String flags = "--channel 80k:31.25k --sf 7";
        byte[] samples = simulate(flags, FRAME, "--snr 15 --format cf32");
        FloatBuffer values =
                ByteBuffer.wrap(samples).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
        for (int i = 0; i < values.limit(); i++) {
            values.put(
                    i,
                    i < 4000 ? 0 : i < 4100 ? Float.NaN : i == 5000 ? Float.POSITIVE_INFINITY : scale * values.get(i));
        }
        assertThat(Run.of("decode", write(samples), BAND, "--format cf32")
                        .succeeded()
                        .err())
                .contains("add: " + flags);
    }

    @ParameterizedTest
    @CsvSource({
        "mlora_sf7_bw125_cr48_sync00_nocrc_0dBm_1Msps.cf32, 1234567812345678, 0:125k --sf 7",
        "suai_lorawan_sf7_bw125_cr45_1_2Msps.cf32, 4032085f0100, 108k:125k --sf 7",
        "synthetic_chirpmunk_sf10_bw62.5_cr46_250ksps.cf32, 48656c6c6f204d657368436f7265, 0:62.5k --sf 10"
    })
    void otherPeoplesRecordingsNeedNoFlags(String name, String payloadStart, String flags) throws IOException {
        Path file = Path.of("..", "..", "shared", "captures", name);
        assumeTrue(Files.exists(file), "shared/ is absent");
        Run run = Run.of("decode", file, "--json").succeeded();
        assertThat(run.values("payload")).singleElement().asString().startsWith(payloadStart);
        assertThat(run.err()).endsWith("add: --channel " + flags + "\n");
    }

    @Test
    void aPipeIsSearchedAndThenDecodedFromItsStart() throws IOException {
        byte[] samples = join(
                simulate("--channel 50k:125k --sf 7", FRAME), simulate("--channel -50k:125k --sf 7 --inverted", FRAME));
        Run run = Run.of(
                new ByteArrayInputStream(samples),
                new ByteArrayOutputStream(),
                "decode - --format cs16 --sf 7 --json",
                BAND);
        assertThat(run.values("freq")).containsExactly("50000", "-50000");
        String flags = "--channel -50k:125k --channel 50k:125k --sf 7 --both-polarities";
        assertThat(run.err()).contains("add: " + flags + "\n");
        assertThat(Run.of("decode", write(samples), BAND, flags, "--json").values("inverted"))
                .containsExactly("false", "true");
    }

    @Test
    void channelsOfAPlanAreNamedByIt() throws IOException {
        Path stem = folder.resolve("x");
        Run.of("simulate", stem, "--region EU868 --rate 1M --center 867.4M --sf 7 --count 4")
                .succeeded();
        Run run = Run.of("decode", stem, "--sf 7 --json").succeeded();
        assertThat(run.values("freq")).containsExactly("867100000", "867300000", "867500000", "867700000");
        assertThat(run.err()).contains("add: --region EU868\n");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--channel 60k:125k | --channel -60k:125k | outside the chosen channels or modes: use --channel 60k:125k --sf 7-12 instead",
                "--channel 60k:125k --inverted | --channel -60k:125k --both-polarities | modes: use --channel 60k:125k --sf 7-12 --inverted",
                "--channel 0:125k --format cu8 | --channel 0:125k --format cf32 | use --format cu8",
                "--channel 0:125k --format cs8 | --channel 0:125k --format cs16 | use --format cs8",
                "--channel 0:125k --format cs16 | --channel 0:125k --format cf32 | use --format cs16",
                "--channel 0:125k --format cf32 | --channel 0:125k --format cu8 | use --format cf32",
                "--channel 0:125k --implicit 5 | --channel 0:125k | --implicit",
                "--channel 0:125k --snr 20 | --channel 0:125k --rate 300k | check --rate",
                "--channel 0:125k --snr -60 | --channel 0:125k | nothing stands out of the noise"
            })
    void theLikelyCauseIsNamed(String sent, String assumed, String finding) throws IOException {
        Path file = write(simulate(sent, "--sf 7", FRAME));
        Run run = Run.of("decode", file, assumed, assumed.contains("--rate") ? "" : BAND, "--json")
                .succeeded();
        assertThat(run.packets()).isEmpty();
        assertThat(run.err()).contains("nothing decoded", finding);
    }

    @ParameterizedTest
    @ValueSource(strings = {"203.125k", "406.25k", "812.5k", "1.625M"})
    void theBandwidthsOfTheSx128xAreFoundAndMarkedAsUntried(String bandwidth) throws IOException {
        Path stem = folder.resolve("x");
        String flags = "--channel 2403M:" + bandwidth + " --sf 8";
        Run.of("simulate", stem, flags, "--rate 2M --center 2403M --snr 0 --seconds 0.15", FRAME)
                .succeeded();
        Run run = Run.of("decode", stem, "--sf 8 --json").succeeded();
        assertThat(run.values("payload")).containsExactly("c0ffee0123");
        assertThat(run.err()).contains("untried on real chips", "add: " + flags + "\n");
    }

    @Test
    void aCentreInMegahertzInTheMetadataIsPointedOut() throws IOException {
        byte[] meta = Fixtures.meta("ci8", "", "{'core:sample_start':0,'core:frequency':868.3}");
        assertThat(Run.of("decode", Fixtures.sigmf(folder.resolve("x"), meta, new byte[2]), "--region EU868")
                        .err())
                .contains("its centre is 868.3 Hz: did you mean 868.3M?");
    }

    @Test
    void ofSeveralPlansChannelsTheNearestIsTaken() throws IOException {
        Path stem = folder.resolve("x");
        Run.of("simulate", stem, "--region Meshtastic-KZ433 --sf 7 --rate 500k --center 434.5M --snr 5", FRAME)
                .succeeded();
        assertThat(Run.of("decode", stem, "--sf 7 --json").values("freq")).containsExactly("434450000");
    }

    @Test
    void doublesAreRecognized() throws IOException {
        FloatBuffer floats = ByteBuffer.wrap(simulate("--channel 0:125k --sf 7 --format cf32", FRAME))
                .order(ByteOrder.LITTLE_ENDIAN)
                .asFloatBuffer();
        ByteBuffer doubles = ByteBuffer.allocate(Double.BYTES * floats.limit()).order(ByteOrder.LITTLE_ENDIAN);
        while (floats.hasRemaining()) {
            doubles.putDouble(floats.get());
        }
        assertThat(Run.of("decode", write(doubles.array()), BAND, "--format cf32 --channel 0:125k")
                        .err())
                .contains("use --format cf64_le");
    }

    @Test
    void thePrintedFlagsKeepADamagedFrame() throws IOException {
        byte[] damaged = simulate("--channel 0:125k --sf 8 --count 1 --ppm 0 --snr 10 --payload " + "a5".repeat(40));
        // From 0.12 s, within the payload, the samples are those of 20 ms before.
        System.arraycopy(damaged, 100_000, damaged, 120_000, 60_000);
        Run run = Run.of("decode", write(join(simulate("--channel 0:125k --sf 7", FRAME), damaged)), BAND);
        assertThat(run.err()).contains("1 good packet and 1 bad", "add: --channel 0:125k --sf 7-8\n");
    }

    @Test
    void swappedIAndQAreRecognizedAndTheCureWorks() throws IOException {
        byte[] samples = simulate("--channel 50k:125k --sf 7 --format cs8", FRAME);
        for (int i = 0; i < samples.length; i += 2) {
            byte first = samples[i];
            samples[i] = samples[i + 1];
            samples[i + 1] = first;
        }
        String flags = BAND + " --format cs8 --channel 50k:125k --json";
        assertThat(Run.of("decode", write(samples), flags).err()).contains("add --swap-iq");
        assertThat(Run.of("decode", write(samples), flags, "--swap-iq").values("freq"))
                .containsExactly("50000");
    }

    @Test
    void theBriefLookFindsALateBurstAndLeavesAWeakFrameToTheFullSearch() throws IOException {
        String sent = "--channel 60k:125k --sf 9 --start 3 " + FRAME;
        String elsewhere = BAND + " --channel -60k:125k --sf 9";
        assertThat(Run.of("decode", write(simulate(sent, "--snr 10")), elsewhere)
                        .err())
                .contains("use --channel 60k:125k --sf 7-12");
        Path weak = write(simulate(sent, "--snr -12"));
        assertThat(Run.of("decode", weak, elsewhere).err()).contains("for a full search, leave out --region");
        assertThat(Run.of("decode", weak, BAND, "--sf 9").err()).contains("add: --channel 60k:125k --sf 9");
    }

    @Test
    void theBriefLookHearsAWeakFrameOnAChannelOfAPlan() {
        Path stem = folder.resolve("x");
        Run.of("simulate", stem, "--rate 500k --center 868.2M --channel 868.1M --sf 9 --start 1 --snr -12", FRAME)
                .succeeded();
        assertThat(Run.of("decode", stem, "--channel 868.3M").err()).contains("use --channel 868.1M:125k --sf 7-12");
    }

    @Test
    void clippedSilentAndEmptyRecordingsAreCalledSo() throws IOException {
        byte[] clipped = simulate("--channel 0:125k --per-second 0 --seconds 0.1 --format cs8");
        for (int i = 0; i < clipped.length; i++) {
            clipped[i] = (byte) Math.clamp(16L * clipped[i], -128, 127);
        }
        List<byte[]> recordings = List.of(clipped, new byte[50_000], new byte[0]);
        List<String> findings = List.of("are clipped", "all zero", "no samples");
        for (int i = 0; i < findings.size(); i++) {
            assertThat(Run.of("decode", write(recordings.get(i)), BAND, "--format cs8 --channel 0:125k")
                            .succeeded()
                            .err())
                    .contains(findings.get(i));
        }
    }

    private static byte[] simulate(String... flags) {
        return Run.of("simulate -", BAND, String.join(" ", flags)).succeeded().bytes();
    }

    private Path write(byte[] samples) throws IOException {
        return Files.write(folder.resolve("x.cs16"), samples);
    }
}
