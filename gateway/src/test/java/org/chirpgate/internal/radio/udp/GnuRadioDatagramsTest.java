package org.chirpgate.internal.radio.udp;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.radio.SampleQueue;
import org.chirpgate.internal.radio.SourceOptions.Header;
import org.chirpgate.internal.radio.Tap;
import org.junit.jupiter.api.Test;

/** Each datagram holds one sample, which is its number. */
class GnuRadioDatagramsTest {
    private final Tap tap = new Tap(SampleFormat.CF32);
    private final GnuRadioDatagrams reader = new GnuRadioDatagrams(tap.queue, Header.COUNTER);
    private final List<ByteBuf> buffers = new ArrayList<>();

    private void send(long... numbers) {
        for (long number : numbers) {
            ByteBuf datagram = Unpooled.buffer().writeLongLE(number).writeLong(number);
            buffers.add(datagram);
            reader.read(datagram);
            datagram.release();
        }
    }

    private long[] received() {
        ByteBuffer bytes = ByteBuffer.wrap(tap.bytes());
        long[] numbers = new long[bytes.remaining() / 8];
        bytes.asLongBuffer().get(numbers);
        return numbers;
    }

    private void idle(int ticks) {
        for (int i = 0; i < ticks; i++) {
            reader.tick();
        }
    }

    @Test
    void reorderedDatagramsAreSortedAndRepeatsDropped() {
        send(1, 3, 3, 4, 2, 2, 1, 5);
        assertThat(received()).containsExactly(1, 2, 3, 4, 5);
        assertThat(tap.marks()).isEmpty();
        assertThat(tap.discarded()).isEqualTo(3);
    }

    @Test
    void aLossBecomesAGapOnceTheWindowHasPassed() {
        send(1);
        send(LongStream.range(4, 4 + ReorderBuffer.WINDOW).toArray());
        send(2);
        assertThat(received()).hasSize(1 + ReorderBuffer.WINDOW).startsWith(1, 4, 5);
        assertThat(tap.marks()).containsExactly("2 missing at 8");
        assertThat(tap.queue.counts()).isEqualTo(new SampleQueue.Counts(65, 2, 0, 1));
    }

    @Test
    void aLossAtTheEndOfAStreamIsNotWaitedForLong() {
        send(1, 3);
        idle(2);
        assertThat(received()).containsExactly(1, 3);
        assertThat(tap.marks()).containsExactly("1 missing at 8");
    }

    @Test
    void aLongOutageKeepsTimeTrue() {
        send(1, 2, 100_003, 100_004);
        assertThat(received()).containsExactly(1, 2, 100_003, 100_004);
        assertThat(tap.marks()).containsExactly("100000 missing at 16");
    }

    @Test
    void oneWildCounterDoesNotDerailTheStream() {
        send(1, 2, Long.MAX_VALUE, 3, 5_000_000, 4, Long.MIN_VALUE, 5);
        assertThat(received()).containsExactly(1, 2, 3, 4, 5);
        assertThat(tap.marks()).isEmpty();
        assertThat(tap.discarded()).isEqualTo(3);
    }

    @Test
    void aSenderThatStartsAgainIsFollowed() {
        send(50_000, 50_001, 1, 2, 3);
        idle(10);
        send(1, 2);
        reader.read(Unpooled.EMPTY_BUFFER);
        send(1);
        assertThat(received()).containsExactly(50_000, 50_001, 1, 2, 3, 1, 2, 1);
        assertThat(tap.marks()).containsExactly("restart at 16", "restart at 40", "restart at 56");
    }

    @Test
    void malformedDatagramsAreCountedAndSkipped() {
        GnuRadioDatagrams sized = new GnuRadioDatagrams(tap.queue, Header.COUNTER_SIZE);
        sized.read(Unpooled.buffer().writeZero(5));
        sized.read(Unpooled.buffer().writeLongLE(1).writeLongLE(27).writeZero(11));
        sized.read(Unpooled.buffer().writeLongLE(1).writeLongLE(99).writeLong(6));
        sized.read(Unpooled.buffer().writeLongLE(1).writeLongLE(24).writeLong(7));
        assertThat(received()).containsExactly(7);
        assertThat(tap.discarded()).isEqualTo(3);
    }

    @Property(seed = "2", tries = 100)
    void lossRepeatsAndShufflingLeaveEverySampleAtItsTrueTime(@ForAll long seed) {
        GnuRadioDatagramsTest run = new GnuRadioDatagramsTest();
        Random random = new Random(seed);
        List<Long> order = new ArrayList<>();
        for (long number = 1; number <= 600; number++) {
            order.addAll(Collections.nCopies(random.nextInt(10) == 0 ? random.nextInt(3) : 1, number));
        }
        for (int at = 0; at + 20 <= order.size(); at += 20) {
            Collections.shuffle(order.subList(at, at + 20), random);
        }
        order.addFirst(0L);
        order.forEach(run::send);
        run.reader.finish();

        long[] expected = order.stream().mapToLong(n -> n).distinct().sorted().toArray();
        assertThat(run.received()).isEqualTo(expected);
        assertThat(expected.length + run.tap.queue.counts().lostSamples()).isEqualTo(expected[expected.length - 1] + 1);
        assertThat(run.tap.discarded()).isEqualTo(order.size() - expected.length);
        assertThat(run.buffers).allMatch(buffer -> buffer.refCnt() == 0);
    }

    @Property(seed = "3", tries = 200)
    void damagedDatagramsAreEachDeliveredOrCountedAndNoneLeaks(@ForAll long seed, @ForAll Header header) {
        Tap own = new Tap(SampleFormat.CF32);
        GnuRadioDatagrams damaged = new GnuRadioDatagrams(own.queue, header);
        List<ByteBuf> sent = new ArrayList<>();
        for (int i = 0; i < 100; i++) {
            ByteBuf valid = Unpooled.buffer(32).writeLongLE(i).writeLongLE(32).writeZero(16);
            ByteBuf datagram = Unpooled.buffer().writeBytes(Tap.damaged(valid.array(), seed + 7919L * i));
            sent.add(datagram);
            damaged.read(datagram);
            datagram.release();
        }
        damaged.finish();
        assertThat(own.bytes().length)
                .isPositive()
                .isEqualTo(8 * own.queue.counts().samples());
        assertThat(sent).allMatch(buffer -> buffer.refCnt() == 0);
    }
}
