package org.chirpgate.internal.recording;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.chirpgate.internal.recording.Fixtures.chunk;
import static org.chirpgate.internal.recording.Fixtures.fmt;
import static org.chirpgate.internal.recording.Fixtures.gzip;
import static org.chirpgate.internal.recording.Fixtures.little;
import static org.chirpgate.internal.recording.Fixtures.values;
import static org.chirpgate.internal.recording.Fixtures.wav;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WavAndRawTest {
    private static final byte[] DATA = HexFormat.of().parseHex("004000e0".repeat(5));

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "1, 8, bf5f",
        "1, 16, 004000e0",
        "1, 24, 0000400000e0",
        "1, 32, 00000040000000e0",
        "3, 32, 0000003f000080be",
        "3, 64, 000000000000e03f000000000000d0bf"
    })
    void everyDepthGivesTheSameSampleInPlainAndExtensibleForm(int tag, int bits, String hex) throws IOException {
        byte[] extensible = little(40)
                .put(fmt(0xFFFE, 2, bits), 8, 16)
                .putShort(24, (short) tag)
                .array();
        for (byte[] format : List.of(fmt(tag, 2, bits), chunk("fmt ", extensible))) {
            Recording recording = open(
                    "x.wav",
                    wav(
                            "RIFF",
                            chunk("JUNK", new byte[3]),
                            format,
                            chunk("data", HexFormat.of().parseHex(hex))));
            List<Float> values = values(recording, 0);
            assertThat(recording.rateHz()).isEqualTo(250e3);
            assertThat(values).hasSize(2);
            assertThat(values.get(0)).isCloseTo(0.5f, Offset.offset(0.004f));
            assertThat(values.get(1)).isCloseTo(-0.25f, Offset.offset(0.004f));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 4, 16, 1000, Integer.MAX_VALUE, -1})
    void aWrongLengthLosesNothing(int stated) throws IOException {
        assertThat(values(open("x.wav", wav("RIFF", fmt(1, 2, 16), chunk("data", stated, DATA))), 0))
                .hasSize(10);
    }

    @Test
    void rf64EndsWhereItSaysAndChunksAfterTheSamplesCount() throws IOException {
        Recording recording = open(
                "SDRSharp_20260102_030405Z_433000000Hz_IQ.wav",
                wav(
                        "RF64",
                        chunk("ds64", little(28).putLong(8, DATA.length).array()),
                        fmt(1, 2, 16),
                        chunk("data", -1, DATA),
                        chunk(
                                "auxi",
                                little(164).putInt(32, (int) 2_400_000_000L).array())));
        assertThat(values(recording, 0)).hasSize(10);
        assertThat(recording.centersHz()).containsExactly(2.4e9);
        assertThat(recording.timeAt(0)).isEqualTo(Instant.parse("2026-01-02T03:04:05Z"));
    }

    @Test
    void sdrConsoleXmlIsNotReadAsNumbers() throws IOException {
        byte[] xml =
                "<?xml version=\"1.0\"?><SDR-XML-Root><Definition RadioCenterFreq=\"868100000\"/>".getBytes(UTF_16LE);
        byte[] file = wav("RIFF", fmt(1, 2, 16), chunk("auxi", xml), chunk("data", DATA));
        assertThat(open("x.wav.gz", gzip(file)).centersHz()).containsExactly(868.1e6);
    }

    @Test
    void audioAndOtherPackersAreRefused() {
        assertThatIOException()
                .isThrownBy(() -> open("x.wav", wav("RIFF", fmt(1, 1, 16), chunk("data", DATA))))
                .withMessageContaining("I and Q");
        assertThatIOException()
                .isThrownBy(() -> open("x.wav", wav("RIFF", fmt(85, 2, 16), chunk("data", DATA))))
                .withMessageContaining("PCM");
        assertThatIOException()
                .isThrownBy(() -> open("x.cu8", new byte[] {'P', 'K', 3, 4}))
                .withMessageContaining("zip");
    }

    @ParameterizedTest
    @CsvSource({
        "gqrx_20260102_030405_868100000_1800000_fc.raw, cf32, 1.8e6, 868.1e6",
        "baseband_868300000Hz_03-04-05_02-01-2026.wav, , , 868.3e6",
        "SDRSharp_20260102_030405Z_915000000Hz-IQ.wav, , , 915e6",
        "AirSpy_20260102_030405Z_868000kHz_IQ.wav, , , 868e6",
        "g001_868.3M_1024k.cu8, cu8, 1.024e6, 868.3e6",
        "roof_125kHz_867.8MHz_2.4Msps.CS16.gz, cs16, 2.4e6, 867.8e6",
        "HackRF-20260102_030405-433_92MHz-2MSps-2MHz.complex16s, cs8, 2e6, 433.92e6",
        "'RTL-SDR-20260102_030405-868,300MHz-1,024MSps.complex16u', cu8, 1.024e6, 868.3e6",
        "USRP-2_475GHz-500KSps.complex32s, cs16, 500e3, 2.475e9",
        "x.complex32u, cu16, , ",
        "x.cfile, cf32, , ",
        "x.cs8, cs8, , ",
        "x.bin, , , "
    })
    void namesTellWhatTheyKnow(String name, String type, Double rateHz, Double centerHz) {
        Hints hints = FileNames.hints(name);
        assertThat(hints.type()).isEqualTo(type == null ? null : SampleType.parse(type));
        assertThat(hints.rateHz()).isEqualTo(rateHz);
        assertThat(hints.centerHz()).isEqualTo(centerHz);
    }

    @Test
    void aPackedFileThatIsCutShortGivesWhatItHolds() throws IOException {
        byte[] packed = gzip(noise(100_000));
        Recording recording = open("x_1Msps.cs8.gz", Arrays.copyOf(packed, packed.length / 2));
        assertThat(values(recording, 0)).hasSizeBetween(49_000, 50_000);
    }

    @Test
    void aPipeCanBePeekedAtAndThenReadWholeHoweverItsReadsAreCut() throws IOException {
        byte[] bytes = noise(Pipe.KEPT_BYTES + 1_000_001);
        InputStream trickle = new ByteArrayInputStream(bytes) {
            @Override
            public int read(byte[] to, int offset, int length) {
                return super.read(to, offset, Math.min(length, 9973));
            }
        };
        Hints hints = new Hints(SampleType.parse("cs16"), 1e6, null, null);
        Recording recording = new Recording(
                "pipe", List.of(), Input.of(trickle), SampleLayout.plain(hints, 1, 0, SampleLayout.TO_THE_END), hints);
        assertThat(check(recording.peek(1000, 5000), bytes)).isEqualTo(4000);
        SampleReader whole = recording.read();
        assertThat(check(whole, bytes)).isEqualTo(bytes.length / 4);
        assertThat(whole.wasCutShort()).isTrue();
        assertThat(check(recording.peek(0, Long.MAX_VALUE), bytes)).isEqualTo(Pipe.KEPT_BYTES / 4);
    }

    /** Compares each block with the stored bytes, and returns the number of samples. */
    private static long check(SampleReader reader, byte[] bytes) throws IOException {
        long samples = 0;
        while (reader.next()) {
            assertThat(reader.samples(0)
                            .mismatch(ByteBuffer.wrap(bytes, 4 * (int) reader.firstSample(), 4 * reader.count())))
                    .isEqualTo(-1);
            samples += reader.count();
        }
        return samples;
    }

    private static byte[] noise(int length) {
        byte[] bytes = new byte[length];
        new Random(1).nextBytes(bytes);
        return bytes;
    }

    private Recording open(String name, byte[] bytes) throws IOException {
        return Fixtures.open(Files.write(folder.resolve(name), bytes));
    }
}
