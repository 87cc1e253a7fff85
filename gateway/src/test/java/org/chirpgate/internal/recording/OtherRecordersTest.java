package org.chirpgate.internal.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.chirpgate.internal.recording.Fixtures.gzip;
import static org.chirpgate.internal.recording.Fixtures.join;
import static org.chirpgate.internal.recording.Fixtures.little;
import static org.chirpgate.internal.recording.Fixtures.values;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files of SDRangel, NumPy, a PortaPack and MATLAB. Every sample here is 0.5 - 0.25j. */
class OtherRecordersTest {
    private static final String CS16 = "004000e0";
    private static final String CF32 = "0000003f000080be";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"x.sdriq, 16, 1767323045, 004000e0", "renamed.bin, 24, 1767323045000, 000040000000e0ff"})
    void anSdriqTellsAll(String name, int bits, long stamp, String hex) throws IOException {
        Recording recording = open(name, join(sdriq(bits, stamp), bytes(hex)));
        assertThat(values(recording, 0)).containsExactly(0.5f, -0.25f);
        assertThat(recording.rateHz()).isEqualTo(250e3);
        assertThat(recording.centersHz()).containsExactly(2.45e9);
        assertThat(recording.timeAt(0)).isEqualTo(Instant.parse("2026-01-02T03:04:05Z"));
    }

    @Test
    void aDamagedSdriqHeaderIsNotTrusted() {
        byte[] header = sdriq(16, 0);
        header[1]++;
        assertThatIOException().isThrownBy(() -> open("x.sdriq", header)).withMessageContaining("fails its CRC");
        assertThatIOException().isThrownBy(() -> open("x.sdriq", sdriq(12, 0))).withMessageContaining("12 bits");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "1; <c8; False; (3,); 1; 0000003f000080be",
                "2; >c8; False; (1, 3); 1; 3f000000be800000",
                "3; <c16; True; (3, 1); 1; 000000000000e03f000000000000d0bf",
                "1; <c8; False; (3L, 2L); 2; 0000003f000080be0000003f000080be",
                "1; <c8; True; (2, 3); 2; 0000003f000080be0000003f000080be",
                "1; <i2; False; (3, 2); 1; 004000e0",
                "1; |i1; False; (3, 2); 1; 40e0"
            })
    void aNumPyArrayIsReadToItsEnd(int version, String descr, String fortran, String shape, int streams, String row)
            throws IOException {
        Recording recording = open("x_1Msps.npy", join(npy(version, descr, fortran, shape), bytes(row.repeat(4))));
        assertThat(recording.streams()).isEqualTo(streams);
        assertThat(values(recording, streams - 1)).containsExactly(0.5f, -0.25f, 0.5f, -0.25f, 0.5f, -0.25f);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "<f4; False; (100,); real numbers",
                "<f4; False; (2, 100); real numbers",
                "<f4; True; (100, 2); real numbers",
                "<c8; False; (2, 100); flat array",
                "<c8; False; (5, 5, 5); flat array",
                "|O; False; (100,); numpy.save",
                "<c32; False; (100,); numpy.save"
            })
    void anArrayThatIsNotSamplesIsRefused(String descr, String fortran, String shape, String cure) {
        assertThatIOException()
                .isThrownBy(() -> open("x_1Msps.npy", join(npy(1, descr, fortran, shape), bytes(CF32))))
                .withMessageContaining(cure);
    }

    @Test
    void aNumPyHeaderThatIsCutAnywhereIsRefused() {
        byte[] header = npy(2, "<c8", "False", "(3,)");
        for (int length = 6; length < header.length; length++) {
            byte[] cut = Arrays.copyOf(header, length);
            assertThatIOException().isThrownBy(() -> open("x.npy", cut)).withMessageContaining("ends within");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16"})
    void aPortaPackRecordingIsNamedByEitherFile(String charset) throws IOException {
        Path notes = Files.writeString(
                folder.resolve("BBD_0001.TXT"),
                "center_frequency=868100000\r\n Sample_Rate = 500000 \r\nlatitude=0\r\n",
                Charset.forName(charset));
        Recording recording = open("BBD_0001.C16", bytes(CS16));
        assertThat(values(recording, 0)).containsExactly(0.5f, -0.25f);
        assertThat(recording.rateHz()).isEqualTo(500e3);
        assertThat(recording.centersHz()).containsExactly(868.1e6);
        assertThat(Fixtures.open(notes).files()).containsExactly(notes, folder.resolve("BBD_0001.C16"));
        assertThat(values(open("BBD_0001.c8.gz", gzip(bytes("40e0"))), 0)).containsExactly(0.5f, -0.25f);
    }

    @Test
    void aWrongLineOfAPortaPackIsNamedUnlessAFlagOverridesIt() throws IOException {
        Files.writeString(folder.resolve("x.txt"), "sample_rate=500,000\n");
        assertThatIOException()
                .isThrownBy(() -> open("x.C16", bytes(CS16)))
                .withMessageContainingAll("x.txt", "sample_rate: '500,000'");
        Hints flags = new Hints(null, 1e6, null, null);
        assertThat(Recordings.open(folder.resolve("x.C16"), flags).getFirst().rateHz())
                .isEqualTo(1e6);
    }

    @ParameterizedTest
    @CsvSource({"x.cf32, MATLAB 5.0 MAT-file", "x.bin, MATLAB 7.3 MAT-file", "x.MAT, # Created by Octave"})
    void aMatFileGetsTheWayToExportIt(String name, String head) {
        assertThatIOException()
                .isThrownBy(() -> open(name, head.getBytes(ISO_8859_1)))
                .withMessageContaining("fwrite(f, [real(x(:)) imag(x(:))].', 'float32')");
    }

    private static byte[] sdriq(int bits, long stamp) {
        ByteBuffer header = little(32)
                .putInt(250_000)
                .putLong(2_450_000_000L)
                .putLong(stamp)
                .putInt(bits);
        CRC32 crc = new CRC32();
        crc.update(header.array(), 0, 28);
        return header.putInt(28, (int) crc.getValue()).array();
    }

    private static byte[] npy(int version, String descr, String fortran, String shape) {
        String text = "{'descr': '" + descr + "', 'fortran_order': " + fortran + ", 'shape': " + shape + ", }  \n";
        return join(
                "\u0093NUMPY".getBytes(ISO_8859_1),
                new byte[] {(byte) version, 0},
                Arrays.copyOf(little(4).putInt(text.length()).array(), version == 1 ? 2 : 4),
                text.getBytes(ISO_8859_1));
    }

    private static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex);
    }

    private Recording open(String name, byte[] bytes) throws IOException {
        return Fixtures.open(Files.write(folder.resolve(name), bytes));
    }
}
