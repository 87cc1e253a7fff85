package org.chirpgate.internal.status;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.chirpgate.SampleFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WaterfallTest {
    /** The column of {@link #tone}, a quarter of the rate above the centre. */
    static final int TONE_COLUMN = 384;

    /** Returns one excerpt of a carrier whose bin stands 22 dB above the noise. */
    static ByteBuffer tone(SampleFormat format, double noise) {
        Random random = new Random(1);
        ByteBuffer out = ByteBuffer.allocate(SpectrumTap.EXCERPT_SAMPLES * format.bytesPerSample())
                .order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < 2 * SpectrumTap.EXCERPT_SAMPLES; i++) {
            double value = noise * (random.nextGaussian() + Math.cos(Math.PI / 2 * (i / 2 - i % 2)));
            switch (format) {
                case CU8 -> out.put((byte) Math.round(value + 127.4));
                case CS8 -> out.put((byte) Math.round(value));
                case CS16 -> out.putShort((short) Math.round(value));
                case CF32 -> out.putFloat((float) value);
            }
        }
        return out.flip();
    }

    @ParameterizedTest
    @CsvSource({"CU8, 10", "CS8, 10", "CS16, 1000", "CF32, 1e-20", "CF32, 1e20"})
    void aCarrierShowsAtItsPlaceAndLevelInAnyFormatAndScale(SampleFormat format, double noise) {
        Waterfall waterfall = new Waterfall();
        waterfall.add(format, tone(format, noise));
        byte[] row = waterfall.since(0);
        assertThat(IntStream.range(0, row.length).boxed().max(Comparator.comparing(i -> row[i] & 0xFF)))
                .contains(TONE_COLUMN);
        assertThat(((row[TONE_COLUMN] & 0xFF) - Waterfall.FLOOR_LEVEL) / Waterfall.LEVELS_PER_DB)
                .isBetween(21, 24);
    }

    @Test
    void zerosAndNanCostOnlyTheirOwnRowsAndOldRowsMakeRoom() {
        Waterfall waterfall = new Waterfall();
        waterfall.add(SampleFormat.CF32, tone(SampleFormat.CF32, 1));
        byte[] clean = waterfall.since(0);
        for (int i = 0; i < Waterfall.ROWS; i++) {
            waterfall.add(SampleFormat.CF32, tone(SampleFormat.CF32, i % 2 == 0 ? 0 : Double.NaN));
        }
        waterfall.add(SampleFormat.CF32, tone(SampleFormat.CF32, 1));
        assertThat(waterfall.since(waterfall.rows() - 1)).isEqualTo(clean);
        assertThat(waterfall.since(Long.MIN_VALUE)).hasSize(Waterfall.ROWS * Waterfall.BINS);
        assertThat(waterfall.since(Long.MAX_VALUE)).isEmpty();
    }

    @Property(seed = "9", tries = 50)
    void excerptsDoNotDependOnHowTheStreamIsCut(@ForAll long seed) {
        int antennas = 1 + Math.floorMod(seed, 3);
        ByteBuffer stream = ByteBuffer.allocate(4 * antennas * 30_000).order(ByteOrder.LITTLE_ENDIAN);
        IntStream.range(0, 30_000).forEach(i -> stream.putInt(4 * antennas * i, i));
        SpectrumTap tap = new SpectrumTap();
        tap.stride(10_000);
        Random random = new Random(seed);
        for (int at = 0; at < stream.capacity(); at = stream.limit()) {
            stream.limit(Math.min(stream.capacity(), at + 4 * antennas * random.nextInt(1 << random.nextInt(16))))
                    .position(at);
            tap.accept(SampleFormat.CS16, antennas, stream);
            assertThat(stream.position()).isEqualTo(at);
        }
        List<Integer> ends = new ArrayList<>();
        tap.drain((format, bytes) -> ends.addAll(List.of(bytes.getInt(0), bytes.getInt(bytes.limit() - 4))));
        assertThat(ends).containsExactly(0, 8191, 10_000, 18_191, 20_000, 28_191);
    }

    @Test
    void inputThatNobodyReadsCostsRowsOnly() {
        SpectrumTap tap = new SpectrumTap();
        List<Integer> sizes = new ArrayList<>();
        for (int round = 0; round < 2; round++) {
            tap.accept(SampleFormat.CU8, 1, ByteBuffer.allocate(1 << 20));
            tap.drain((format, bytes) -> sizes.add(bytes.remaining()));
        }
        assertThat(sizes).hasSize(16).containsOnly(2 * SpectrumTap.EXCERPT_SAMPLES);
    }
}
