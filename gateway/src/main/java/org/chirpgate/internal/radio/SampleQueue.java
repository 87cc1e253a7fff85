package org.chirpgate.internal.radio;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The bounded queue between one source and the gateway. Writing never waits: what does not fit is shed, and shows as a
 * gap of the right length. Safe on any thread.
 */
public final class SampleQueue {
    private static final double QUEUE_SECONDS = 2;
    private static final double LONGEST_GAP_SECONDS = 3600;
    private static final int MIN_BLOCKS = 64;
    private static final int MAX_BLOCKS = 2048;

    /** Counts since the start. {@code samples} includes those shed. */
    public record Counts(long samples, long lostSamples, long shedSamples, long discardedDatagrams) {}

    private final String name;
    private final SampleClock clock;
    private final ArrayDeque<SampleBlock> queue = new ArrayDeque<>();
    private final ArrayDeque<SampleBlock> spare = new ArrayDeque<>();

    /** The start of a sample that a read cut in two. */
    private ByteBuffer carry = ByteBuffer.allocate(0);

    private final ThrottledWarning downWarning = new ThrottledWarning();
    private final ThrottledWarning lossWarning = new ThrottledWarning();
    private final ThrottledWarning shedWarning = new ThrottledWarning();
    private final ThrottledWarning shedNews = new ThrottledWarning();
    private final ThrottledWarning discardWarning = new ThrottledWarning();

    private @Nullable SampleHistory history;
    private @Nullable Tuning tuning;

    /** The tuning with the crystal's error, which is what leaves the queue. */
    private @Nullable Tuning actual;

    private double ppm;
    private volatile boolean keepsTime = true;
    private String problem = "";
    private boolean ended;
    private boolean restarts = true;
    private boolean shedding;
    private long missing;
    private long samples;
    private long lostSamples;
    private long shedSamples;
    private long discardedDatagrams;

    /** Takes a null tuning where the source or a server will tell it later. */
    public SampleQueue(String name, @Nullable Tuning tuning) {
        this(name, tuning, System::nanoTime);
    }

    public SampleQueue(String name, @Nullable Tuning tuning, LongSupplier hostNanos) {
        this.name = name;
        this.tuning = tuning;
        actual = tuning;
        clock = new SampleClock(hostNanos, tuning);
    }

    /** Gives the error of a crystal that the source cannot correct. Blocks then carry the rate and centre that it makes. */
    public synchronized void correctBy(double errorPpm) {
        ppm = errorPpm;
        actual = tuning == null ? null : tuning.actual(ppm);
        restart();
    }

    /** Says that the source is no radio, and that its speed tells nothing of its rate. */
    public void runsFree() {
        keepsTime = false;
    }

    public boolean keepsTime() {
        return keepsTime;
    }

    /** Returns the count of this radio's samples, which goes on while blocks wait or are shed. */
    public SampleClock clock() {
        return clock;
    }

    /** Returns the latest samples. They are kept from the first call on. */
    public synchronized SampleHistory history() {
        if (history == null) {
            history = new SampleHistory();
        }
        return history;
    }

    /** Copies the remaining bytes, which may begin and end in the middle of a sample. */
    public synchronized void write(ByteBuffer bytes) {
        Tuning now = actual;
        if (ended) {
            return;
        }
        if (now == null) {
            discard("samples came before their rate and centre: give --rate and --center");
            return;
        }
        problem = "";
        int size = now.bytesPerSample();
        if (carry.position() > 0) {
            move(bytes, carry, Math.min(size - carry.position(), bytes.remaining()));
            if (carry.position() < size) {
                return;
            }
            enqueue(carry.flip(), now);
            carry.clear();
        }
        enqueue(bytes, now);
        if (carry.capacity() < size) {
            carry = ByteBuffer.allocate(size);
        }
        carry.put(bytes);
    }

    private void enqueue(ByteBuffer bytes, Tuning now) {
        int size = now.bytesPerSample();
        int count = bytes.remaining() / size;
        if (count == 0) {
            return;
        }
        samples += count;
        SampleClock.Reading before = clock.read();
        if (history != null) {
            history.append(before.epoch(), before.arrived(), now, bytes.slice(bytes.position(), count * size));
        }
        clock.arrive(count);
        while (bytes.remaining() >= size) {
            int whole = bytes.remaining() / size * size;
            SampleBlock block = openBlock(now);
            if (block == null) {
                bytes.position(bytes.position() + whole);
                missing += whole / size;
                countShed(whole / size);
                return;
            }
            move(bytes, block.bytes, Math.min(whole, block.bytes.remaining()));
            block.arrivalNanos = System.nanoTime();
            block.epoch = before.epoch();
            block.endSample = before.arrived() + count - bytes.remaining() / size;
        }
    }

    /** Returns the block that the next samples go into, or null if they must be shed. */
    private @Nullable SampleBlock openBlock(Tuning now) {
        SampleBlock last = queue.peekLast();
        if (last != null && last.bytes.hasRemaining() && missing == 0 && !restarts) {
            return last;
        }
        // Every gap costs the frames that it cuts, so one long gap is far cheaper than many short ones.
        boolean shed = shedding;
        shedding = queue.size() >= (shed ? capacity(now) / 4 : capacity(now));
        if (shedding) {
            return null;
        }
        if (shed) {
            shedNews.inform(name + ": the receiver has caught up, and samples are no longer shed");
        }
        SampleBlock block = spare.isEmpty() ? new SampleBlock(now) : spare.removeLast();
        block.bytes.clear().limit(SampleBlock.BYTES - SampleBlock.BYTES % now.bytesPerSample());
        block.tuning = now;
        block.missingBefore = missing;
        block.restarts = restarts;
        missing = 0;
        restarts = false;
        queue.addLast(block);
        return block;
    }

    private static int capacity(Tuning now) {
        double bytes = QUEUE_SECONDS * now.rateHz() * now.bytesPerSample();
        return Math.clamp((long) Math.ceil(bytes / SampleBlock.BYTES), MIN_BLOCKS, MAX_BLOCKS);
    }

    private static void move(ByteBuffer from, ByteBuffer to, int bytes) {
        to.put(to.position(), from, from.position(), bytes).position(to.position() + bytes);
        from.position(from.position() + bytes);
    }

    private void countShed(long count) {
        shedSamples += count;
        shedWarning.raise(() -> name + ": samples come faster than this machine decodes them, so blocks are shed ("
                + shedSamples + " samples so far): use fewer channels or spreading factors, or a lower rate");
    }

    /** Marks samples that were sent and never arrived. */
    synchronized void lose(long count) {
        missing += count;
        clock.skip(count);
        countLost(count);
    }

    /** Marks a loss whose length is only an estimate, which makes it a break. */
    public synchronized void overflow(long estimate) {
        restart();
        countLost(estimate);
    }

    private void countLost(long count) {
        lostSamples += count;
        lossWarning.raise(() -> name + ": samples were lost on the way (" + lostSamples + " so far)");
    }

    /** Takes a jump in the sender's own count, which is a loss if it is believable and else a new start. */
    public synchronized void jump(double count, double rateHz) {
        if (count > 0 && count <= LONGEST_GAP_SECONDS * rateHz) {
            lose((long) count);
        } else {
            down("the sender has started again");
        }
    }

    /** Counts a datagram or message that cannot be used. */
    public synchronized void discard(String reason) {
        discardedDatagrams++;
        discardWarning.raise(() -> name + ": skipped a datagram (" + discardedDatagrams + " so far): " + reason);
    }

    /** Marks a break of unknown length. */
    public synchronized void restart() {
        restarts = true;
        missing = 0;
        carry.clear();
        clock.restart(actual);
    }

    /** Marks a break, and says why no samples are coming. */
    public synchronized void down(String reason) {
        restart();
        problem = reason;
        downWarning.raise(() -> name + ": " + reason);
    }

    /** Marks the end of a stream that cannot come back. The reason is empty at a clean end. */
    public synchronized void end(String reason) {
        problem = reason;
        ended = true;
    }

    /** Changes the meaning of the bytes written from now on. */
    public synchronized void retune(Tuning next) {
        if (!next.equals(tuning)) {
            tuning = next;
            correctBy(ppm);
        }
    }

    /** Returns whether a block's worth of bytes can be written without shedding. */
    synchronized boolean hasRoom() {
        return tuning != null && queue.size() + 1 < capacity(tuning);
    }

    public synchronized @Nullable Tuning actualTuning() {
        return actual;
    }

    /** Returns the tuning as the source knows it. */
    public synchronized @Nullable Tuning tuning() {
        return tuning;
    }

    /** Returns the oldest block, ready to be read, or null. Give it back with {@link #recycle}. */
    public synchronized @Nullable SampleBlock poll() {
        SampleBlock block = queue.pollFirst();
        if (block != null) {
            block.bytes.flip();
        }
        return block;
    }

    public synchronized void recycle(SampleBlock block) {
        spare.addLast(block);
    }

    /** Sheds all that is waiting, when there is no time left to decode it. */
    public synchronized void shedBacklog() {
        for (SampleBlock block = poll(); block != null; block = poll()) {
            countShed(block.bytes.remaining() / block.tuning.bytesPerSample());
        }
    }

    /** Returns the number of blocks waiting. */
    public synchronized int backlog() {
        return queue.size();
    }

    /** Returns why the source is down or has failed, or nothing. */
    public synchronized String problem() {
        return problem;
    }

    /** Returns whether the stream has broken or ended, and every block from before that has been taken. */
    public synchronized boolean isDown() {
        return queue.isEmpty() && (ended || !problem.isEmpty());
    }

    /** Returns whether the stream has ended and every block has been taken. */
    public synchronized boolean exhausted() {
        return ended && queue.isEmpty();
    }

    public synchronized Counts counts() {
        return new Counts(samples, lostSamples, shedSamples, discardedDatagrams);
    }

    public String name() {
        return name;
    }
}
