package org.chirpgate.internal.recording;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.chirpgate.internal.recording.Fixtures.gzip;
import static org.chirpgate.internal.recording.Fixtures.meta;
import static org.chirpgate.internal.recording.Fixtures.open;
import static org.chirpgate.internal.recording.Fixtures.sigmf;
import static org.chirpgate.internal.recording.Fixtures.tar;
import static org.chirpgate.internal.recording.Fixtures.values;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SigmfTest {
    private static final byte[] DATA = {64, -32, 16, -8};
    private static final List<Float> VALUES = List.of(0.5f, -0.25f, 0.125f, -0.0625f);

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "ci8, 40e0",
        "cu8, bf5f",
        "ci16_le, 004000e0",
        "ci16_be, 4000e000",
        "cu16_le, 00c00060",
        "cu16_be, c0006000",
        "ci32_le, 00000040000000e0",
        "ci32_be, 40000000e0000000",
        "cu32_le, 000000c000000060",
        "cu32_be, c000000060000000",
        "cf32_le, 0000003f000080be",
        "cf32_be, 3f000000be800000",
        "cf64_le, 000000000000e03f000000000000d0bf",
        "cf64_be, 3fe0000000000000bfd0000000000000"
    })
    void everyComplexDatatypeGivesTheSameSample(String datatype, String hex) throws IOException {
        List<Float> values =
                values(open(write(meta(datatype, "", ""), HexFormat.of().parseHex(hex))), 0);
        assertThat(values).hasSize(2);
        assertThat(values.get(0)).isCloseTo(0.5f, Offset.offset(0.004f));
        assertThat(values.get(1)).isCloseTo(-0.25f, Offset.offset(0.004f));
    }

    @Test
    void eitherFileOrTheStemNamesIt() throws IOException {
        write(meta("ci8", "", ""), DATA);
        for (String suffix : List.of("", ".", ".sigmf", ".sigmf-", ".sigmf-meta", ".sigmf-data")) {
            assertThat(values(open(folder.resolve("my take.1" + suffix)), 0)).isEqualTo(VALUES);
        }
    }

    @Test
    void metadataFromWindowsAndPackedSamplesReadAlike() throws IOException {
        String text = new String(meta("ci8", ",\r\n'core:num_channels':'1',", ""), UTF_8);
        Path path = Files.write(folder.resolve("x.sigmf-meta"), text.getBytes(UTF_16));
        Files.write(folder.resolve("x.sigmf-data.gz"), gzip(DATA));
        assertThat(values(open(path), 0)).isEqualTo(VALUES);
    }

    @Test
    void channelsAreSeparatedAndIqCanBeSwapped() throws IOException {
        Recording recording = open(write(meta("ci8", ",'core:num_channels':2", ""), DATA));
        assertThat(values(recording, 1)).containsExactly(0.125f, -0.0625f);
        assertThat(values(recording.withSwappedIq(), 0)).containsExactly(-0.25f, 0.5f);
    }

    @Test
    void headersAndTrailersOfAnotherDatasetAreLeftOut() throws IOException {
        Files.write(folder.resolve("other.bin"), new byte[] {9, 9, 9, 64, -32, 9, 16, -8, 9, 9});
        Recording recording = open(write(
                meta(
                        "ci8",
                        ",'core:dataset':'other.bin','core:trailing_bytes':2,'core:offset':50",
                        "{'core:sample_start':50,'core:header_bytes':3},{'core:sample_start':51,'core:header_bytes':1}"),
                new byte[0]));
        assertThat(values(recording, 0)).isEqualTo(VALUES);
        assertThat(recording.samples()).isEqualTo(2);
    }

    @Test
    void gapsAndRetunesKeepTimeTrue() throws IOException {
        Recording recording = open(write(
                meta(
                        "ci8",
                        "",
                        "{'core:sample_start':0,'core:global_index':7,'core:frequency':868e6,'core:datetime':'2026-01-02T03:04:05Z'},"
                                + "{'core:sample_start':1000,'core:global_index':250007},"
                                + "{'core:sample_start':2000,'core:frequency':433e6}"),
                DATA));
        assertThat(recording.captures()).extracting(Capture::lostSamples).containsExactly(0L, 249_000L, 249_000L);
        assertThat(recording.captures()).extracting(Capture::centerHz).containsExactly(868e6, 868e6, 433e6);
        assertThat(recording.sampleAt(1.002)).isEqualTo(1500);
        assertThat(recording.timeAt(1.5)).isEqualTo(Instant.parse("2026-01-02T03:04:06.5Z"));
    }

    @Test
    void flagsOverrideTheMetadata() throws IOException {
        Path path = write(meta("nonsense", "", "{'core:sample_start':0,'core:frequency':1}"), DATA);
        Recording recording = Recordings.open(path, new Hints(SampleType.parse("cs8"), 1e6, 868e6, null))
                .getFirst();
        assertThat(recording.rateHz()).isEqualTo(1e6);
        assertThat(recording.centersHz()).containsExactly(868e6);
    }

    @Test
    void anArchiveGivesEveryRecordingEvenIfPackedOrCutShort() throws IOException {
        byte[] meta = meta("ci8", "", "");
        byte[] archive = tar(
                List.of("a/x.sigmf-data", "a/._x.sigmf-meta", "a/x.sigmf-meta", "b/c/y.sigmf-meta", "b/c/y.sigmf-data"),
                DATA,
                new byte[9],
                meta,
                meta,
                Arrays.copyOf(DATA, 2000));
        for (byte[] form : List.of(archive, gzip(archive), Arrays.copyOf(archive, 9 * 512 + 4))) {
            List<Recording> recordings =
                    Recordings.open(Files.write(folder.resolve("all.sigmf"), form), Fixtures.NO_FLAGS);
            assertThat(recordings).hasSize(2);
            assertThat(values(recordings.get(0), 0)).isEqualTo(VALUES);
            assertThat(values(recordings.get(1), 0).subList(0, 4)).isEqualTo(VALUES);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "rf32_le | | | real samples",
                "ci8 | ,'core:num_channels':1000000 | | not from 1 to 16",
                "ci8 | ,'core:dataset':'../x' | | same folder",
                "ci8 | ,'core:dataset':'absent' | | absent: no such file",
                "ci8 | ,'core:sample_rate':'2,4' | | not a number of hertz",
                "ci8 | 'x' | | broken at line 1",
                "ci8 | | {'core:sample_start':5},{'core:sample_start':4} | not in order",
                "ci8 | | {'core:sample_start':1e30} | not a whole number"
            })
    void badMetadataIsRefusedWithItsCause(String datatype, String global, String captures, String cause)
            throws IOException {
        Path path = write(meta(datatype, global == null ? "" : global, captures == null ? "" : captures), DATA);
        assertThatIOException().isThrownBy(() -> open(path)).withMessageContaining(cause);
    }

    @Test
    void nestingAndCapturesAreLimited() throws IOException {
        Path deep = write(meta("ci8", ",'x':" + "[".repeat(100_000), ""), DATA);
        assertThatIOException().isThrownBy(() -> open(deep)).withMessageContaining("nested over 64");
        Path many = write(meta("ci8", "", "{},".repeat(100_001)), DATA);
        assertThatIOException().isThrownBy(() -> open(many)).withMessageContaining("at most 100000 captures");
    }

    @Test
    void anArchiveHeaderOfAnySizeIsNotHeldInMemory() throws IOException {
        TarArchiveEntry longName = new TarArchiveEntry("././@LongLink", TarConstants.LF_GNUTYPE_LONGNAME);
        longName.setSize(1L << 32);
        byte[] archive = new byte[2 << 20];
        longName.writeEntryHeader(archive);
        Path path = Files.write(folder.resolve("x.sigmf"), archive);
        assertThatIOException().isThrownBy(() -> open(path)).withMessageContaining("over 1048576 bytes");
    }

    @ParameterizedTest
    @CsvSource({"2026-01-02T03:04:05", "2026-01-02 03:04:05Z", "2026-01-02T05:04:05+02:00", "2026-01-02T02:04:05-0100"})
    void datesAreReadAsScriptsWriteThem(String date) throws IOException {
        Recording recording = open(write(meta("ci8", "", "{'core:datetime':'" + date + "'}"), DATA));
        assertThat(recording.timeAt(0)).isEqualTo(Instant.parse("2026-01-02T03:04:05Z"));
    }

    @Test
    void aDateThatCannotBeReadIsOnlyAWarning() throws IOException {
        Recording recording = open(write(meta("ci8", "", "{'core:datetime':'02/01/2026'}"), DATA));
        assertThat(recording.timeAt(0)).isNull();
        assertThat(recording.warnings()).singleElement().asString().contains("core:datetime");
    }

    private Path write(byte[] meta, byte[] data) throws IOException {
        return sigmf(folder.resolve("my take.1"), meta, data);
    }
}
