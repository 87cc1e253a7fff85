package org.chirpgate.internal.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.zip.CRC32C;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.chirpgate.AnyChannel;
import org.chirpgate.Channel;
import org.chirpgate.FskChannel;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.radio.Tap;
import org.chirpgate.internal.server.Eui;
import org.junit.jupiter.api.Test;

public class RecordFormatTest {
    /** Returns a record with any values that the format allows. */
    public static SampleRecord any(Random random) {
        List<AnyChannel> channels = new ArrayList<>();
        for (int left = random.nextInt(1, 5); left > 0; left--) {
            long freqHz = 868_000_000 + random.nextInt(-500_000, 500_000);
            Channel.ImplicitHeader header = new Channel.ImplicitHeader(
                    random.nextInt(256), random.nextInt(5, 9), random.nextBoolean(), random.nextBoolean());
            channels.add(
                    random.nextInt(4) == 0
                            ? FskChannel.of(freqHz)
                            : new Channel(
                                    freqHz,
                                    500e3 / List.of(1, 4, 12).get(random.nextInt(3)),
                                    random.ints(3, 5, 13).boxed().toList(),
                                    random.nextBoolean(),
                                    Channel.Ldro.values()[random.nextInt(3)],
                                    random.nextBoolean() ? header : null));
        }
        RadioDescription band = new RadioDescription(
                random.nextDouble(2e6, 3e6),
                868e6 + random.nextDouble(),
                SampleFormat.values()[random.nextInt(4)],
                random.nextInt(1, 9),
                channels);
        return new SampleRecord(
                new Eui(random.nextLong()),
                random.nextInt(65_536),
                random.nextLong(),
                random.nextBoolean(),
                random.nextLong(1L << 62),
                random.nextLong(Long.MAX_VALUE),
                Instant.EPOCH.plusNanos(random.nextLong()),
                random.nextDouble(-300, 300),
                band,
                ByteBuffer.wrap(Tap.random(random.nextInt(4) * band.bytesPerSample(), random.nextLong())));
    }

    private static byte[] withTrueChecksum(byte[] bytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, bytes.length - 4);
        return ByteBuffer.wrap(bytes)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(bytes.length - 4, (int) crc.getValue())
                .array();
    }

    @Test
    void version1IsLaidOutAsDocumented() {
        String hex = """
                43474951 01 01 00 01 010000ff01c01600 0700000000000000 0001000000000000 00ca9a3b00000000 0094357700000000
                0000000080843e41 0000008050dec941 00000000000059c0 0200 0100
                a027be3300000000 000000008084fe40 00 07 801f 02 0c 06 00
                7f80 00000000
                """;
        byte[] bytes = withTrueChecksum(HexFormat.of().parseHex(hex.replaceAll("\\s", "")));
        Channel channel = Channel.of(868_100_000, 125e3)
                .withInverted(true)
                .withLdro(Channel.Ldro.OFF)
                .withImplicitHeader(new Channel.ImplicitHeader(12, 6, true, false));
        SampleRecord record = new SampleRecord(
                Eui.parse("0016c001ff000001"),
                2,
                7,
                true,
                256,
                1_000_000_000,
                Instant.ofEpochSecond(2),
                -100,
                new RadioDescription(2e6, 868e6, SampleFormat.CU8, List.of(channel)),
                ByteBuffer.wrap(new byte[] {127, -128}));
        assertThat(RecordFormat.write(record)).isEqualTo(bytes);
        assertThat(record.key()).isEqualTo("0016c001ff000001/2");
    }

    @Property(tries = 200, seed = "1")
    void aRecordComesBackAsItWas(@ForAll long seed) {
        SampleRecord record = any(new Random(seed));
        assertThat(RecordFormat.read(RecordFormat.write(record))).isEqualTo(record);
    }

    @Property(tries = 500, seed = "2")
    void aChangedOrCutRecordIsRefused(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] bytes = RecordFormat.write(any(random));
        int at = random.nextInt(bytes.length);
        assertThatIllegalArgumentException().isThrownBy(() -> RecordFormat.read(Arrays.copyOf(bytes, at)));
        bytes[at] ^= (byte) random.nextInt(1, 256);
        assertThatIllegalArgumentException().isThrownBy(() -> RecordFormat.read(bytes));
    }

    @Property(tries = 2000, seed = "3")
    void nonsenseUnderATrueChecksumIsRefusedOrWithinTheLimits(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] bytes = RecordFormat.write(any(random));
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        try {
            SampleRecord record = RecordFormat.read(withTrueChecksum(bytes));
            assertThat(record.endSample()).isNotNegative();
            assertThat(RecordFormat.read(RecordFormat.write(record))).isEqualTo(record);
        } catch (IllegalArgumentException e) {
            assertThat(e.getMessage()).isNotBlank();
        }
    }

    @Test
    void aLaterVersionIsNamed() {
        byte[] bytes = RecordFormat.write(any(new Random(1)));
        bytes[4] = 2;
        assertThatIllegalArgumentException()
                .isThrownBy(() -> RecordFormat.read(bytes))
                .withMessage("its version is 2, and this release reads 1");
    }
}
