package org.chirpgate.internal.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.chirpgate.internal.recording.Fixtures.chunk;
import static org.chirpgate.internal.recording.Fixtures.fmt;
import static org.chirpgate.internal.recording.Fixtures.gzip;
import static org.chirpgate.internal.recording.Fixtures.join;
import static org.chirpgate.internal.recording.Fixtures.little;
import static org.chirpgate.internal.recording.Fixtures.meta;
import static org.chirpgate.internal.recording.Fixtures.tar;
import static org.chirpgate.internal.recording.Fixtures.wav;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;
import org.apache.commons.io.file.PathUtils;

/** A damaged file is read as far as it goes, or refused with a message that names it. Nothing else may happen. */
@PropertyDefaults(tries = 600, shrinking = ShrinkingMode.OFF)
class DamagedInputTest {
    private static final byte[] SAMPLES = new byte[600];
    private static final byte[] META = meta(
            "ci16_be",
            ",'core:num_channels':2,'core:offset':10,'core:trailing_bytes':4,'core:dataset':'x.sigmf-data'",
            "{'core:sample_start':10,'core:frequency':868e6,'core:datetime':'2026-01-02T03:04:05Z','core:header_bytes':8},"
                    + "{'core:sample_start':30,'core:global_index':900}");
    private static final byte[] WAV = wav(
            "RF64",
            chunk("ds64", little(28).putLong(8, SAMPLES.length).array()),
            fmt(1, 2, 24),
            chunk("data", -1, SAMPLES),
            chunk("auxi", new byte[40]));
    private static final List<String> SPLINTERS = List.of(
            "-",
            "9",
            "99999999999",
            "e9",
            "e-9",
            ".",
            "\"",
            "[",
            "{",
            "}",
            "]",
            ",",
            ":",
            "null",
            "NaN",
            "\\u0000",
            "\uffff");

    private Path folder;

    @BeforeProperty
    void makeFolder() throws IOException {
        folder = Files.createTempDirectory("damaged");
    }

    @AfterProperty
    void removeFolder() throws IOException {
        PathUtils.deleteDirectory(folder);
    }

    @Property(seed = "11", tries = 2000)
    void sigmfMetadata(@ForAll Random random) throws IOException {
        Files.write(folder.resolve("x.sigmf-data"), SAMPLES);
        survives("x.sigmf-meta", damage(META, META.length, random));
    }

    @Property(seed = "12")
    void wavHeader(@ForAll Random random) throws IOException {
        survives("x.wav", damage(WAV, 90, random));
    }

    @Property(seed = "13")
    void archive(@ForAll Random random) throws IOException {
        byte[] archive = tar(List.of("x.sigmf-meta", "x.sigmf-data"), META, SAMPLES);
        survives("x.sigmf", damage(archive, 1600, random));
    }

    @Property(seed = "14")
    void gzipStream(@ForAll Random random) throws IOException {
        byte[] packed = gzip(random.nextBoolean() ? WAV : tar(List.of("x.sigmf-data", "x.sigmf-meta"), SAMPLES, META));
        survives("x.gz", damage(packed, packed.length, random));
    }

    @Property(seed = "15")
    void fileNames(@ForAll Random random) {
        byte[] name = (random.nextBoolean() ? "gqrx_20260102_030405_868100000_1800000_fc.raw" : "x_868.1MHz_2Msps.cu8")
                .getBytes(UTF_8);
        Hints hints = FileNames.hints(new String(damage(name, name.length, random), UTF_8));
        assertThat(Arrays.asList(hints.rateHz(), hints.centerHz()))
                .allMatch(hz -> hz == null || (hz >= 0 && hz <= 1e12));
    }

    private void survives(String name, byte[] bytes) throws IOException {
        Path path = Files.write(folder.resolve(name), bytes);
        try {
            for (Recording recording : Recordings.open(path, Fixtures.NO_FLAGS)) {
                assertThat(Fixtures.values(recording, recording.streams() - 1)).hasSizeLessThan(20_000);
                assertThat(recording.sampleAt(1)).isNotNegative();
            }
        } catch (IOException | IllegalArgumentException e) {
            assertThat(e).hasMessageContaining(folder.toString()).hasMessageNotContaining(": null");
        }
    }

    /** Overwrites, inserts, deletes or cuts off, up to three times within the first {@code reach} bytes. */
    private static byte[] damage(byte[] original, int reach, Random random) {
        byte[] bytes = original.clone();
        for (int blows = 1 + random.nextInt(3); blows > 0 && bytes.length > 0; blows--) {
            int at = random.nextInt(Math.min(reach, bytes.length));
            int end = Math.min(bytes.length, at + 1 + random.nextInt(8));
            byte[] head = Arrays.copyOf(bytes, at);
            switch (random.nextInt(8)) {
                case 0, 1 -> bytes[at] = (byte) random.nextInt();
                case 2 -> Arrays.fill(bytes, at, end, (byte) (random.nextBoolean() ? 0 : -1));
                case 3 -> bytes = join(head, Arrays.copyOfRange(bytes, end, bytes.length));
                case 4 -> bytes = head;
                default ->
                    bytes = join(
                            head,
                            SPLINTERS.get(random.nextInt(SPLINTERS.size())).getBytes(UTF_8),
                            Arrays.copyOfRange(bytes, at, bytes.length));
            }
        }
        return bytes;
    }
}
