package org.chirpgate.internal.radio;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.chirpgate.SampleFormat;
import org.junit.jupiter.api.Test;

class SampleQueueTest {
    @Property(seed = "1", tries = 60)
    void readsThatSplitSamplesGiveTheSameStream(@ForAll SampleFormat format, @ForAll long seed) {
        Tap tap = new Tap(format);
        byte[] sent = Tap.random(160_000, seed);
        Random random = new Random(seed);
        for (int at = 0, count; at < sent.length; at += count) {
            count = Math.min(sent.length - at, random.nextInt(random.nextInt(8) == 0 ? 70_000 : 10));
            tap.queue.write(ByteBuffer.wrap(sent, at, count));
            if (random.nextBoolean()) {
                tap.bytes();
            }
        }
        assertThat(tap.bytes()).isEqualTo(sent);
        assertThat(tap.marks()).isEmpty();
    }

    @Test
    void aBreakDropsHalfASample() {
        Tap tap = new Tap(SampleFormat.CS16);
        tap.queue.write(ByteBuffer.wrap(new byte[] {1, 2, 3, 4, 5}));
        tap.queue.down("gone");
        tap.queue.write(ByteBuffer.wrap(new byte[] {6, 7, 8, 9}));
        assertThat(tap.bytes()).containsExactly(1, 2, 3, 4, 6, 7, 8, 9);
        assertThat(tap.marks()).containsExactly("restart at 4");
        assertThat(tap.queue.problem()).isEmpty();
    }

    @Test
    void overloadShedsOneGapOfTheRightLengthInBoundedMemory() {
        Tap tap = new Tap(SampleFormat.CS16);
        byte[] odd = new byte[100_001];
        for (int i = 0; i < 400; i++) {
            tap.queue.write(ByteBuffer.wrap(odd));
        }
        int kept = tap.bytes().length;
        tap.queue.write(ByteBuffer.wrap(new byte[4]));

        assertThat(kept).as("two seconds").isBetween(8_000_000, 8_000_000 + SampleBlock.BYTES);
        assertThat(tap.marks()).containsExactly((10_000_100 - kept / 4) + " missing at " + kept);
        assertThat(tap.queue.counts()).isEqualTo(new SampleQueue.Counts(10_000_101, 0, 10_000_100 - kept / 4, 0));
    }

    @Test
    void sheddingGoesOnUntilThereIsRoomForALongStretch() {
        Tap tap = new Tap(SampleFormat.CS16);
        tap.queue.write(ByteBuffer.allocate(9_000_000));
        tap.queue.poll();
        int backlog = tap.queue.backlog();
        tap.queue.write(ByteBuffer.allocate(400));
        assertThat(tap.queue.backlog()).isEqualTo(backlog);
    }

    @Test
    void aPipeThatIsAheadOfTheClockWaitsAndLosesNothing() {
        Tuning slow = new Tuning(1e4, 0, SampleFormat.CU8);
        Tap tap = new Tap(slow);
        byte[] sent = Tap.random(6_000_001, 1);
        try (Source source = PipeSource.open(new ByteArrayInputStream(sent), tap.queue, slow)) {
            Tap.await(() -> !tap.queue.hasRoom());
            Tap.await(() -> tap.bytes().length > 0 && tap.queue.exhausted());
        }
        assertThat(Arrays.equals(tap.bytes(), Arrays.copyOf(sent, 6_000_000))).isTrue();
        assertThat(tap.marks()).isEmpty();
    }

    @Test
    void aPipeThatFailsSaysWhy() {
        Tap tap = new Tap(SampleFormat.CU8);
        InputStream broken = new InputStream() {
            @Override
            public int read() throws IOException {
                throw new IOException("Input/output error");
            }
        };
        try (Source source = PipeSource.open(broken, tap.queue, tap.queue.tuning())) {
            Tap.await(tap.queue::exhausted);
        }
        assertThat(tap.queue.problem()).isEqualTo("cannot be read: Input/output error");
    }

    /** Three antennas' samples fill no block exactly. */
    @Test
    void samplesOfSeveralAntennasStayWholeAndTheHistoryShowsTheFirst() {
        Tap three = new Tap(new Tuning(1e6, 868e6, SampleFormat.CS16, 3));
        SampleHistory history = three.queue.history();
        byte[] sent = Tap.random(12 * 20_000, 1);
        for (int at = 0; at < sent.length; at += 4999) {
            three.queue.write(ByteBuffer.wrap(sent, at, Math.min(4999, sent.length - at)));
        }
        assertThat(three.bytes()).isEqualTo(sent);
        assertThat(three.queue.counts().samples()).isEqualTo(20_000);

        float[] iq = new float[4];
        assertThat(history.read(three.queue.clock().read().epoch(), 100, iq, 2)).isTrue();
        ByteBuffer all = ByteBuffer.wrap(sent).order(ByteOrder.LITTLE_ENDIAN);
        assertThat(iq)
                .containsExactly(IntStream.of(1200, 1202, 1212, 1214)
                        .mapToObj(at -> all.getShort(at) / 32768f)
                        .toArray(Float[]::new));
    }
}
