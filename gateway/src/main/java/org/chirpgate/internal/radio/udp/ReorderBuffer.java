package org.chirpgate.internal.radio.udp;

import io.netty.buffer.ByteBuf;
import java.util.TreeMap;
import org.chirpgate.internal.radio.SampleQueue;
import org.chirpgate.internal.radio.Tuning;
import org.jspecify.annotations.Nullable;

/**
 * Puts numbered datagrams back in order, drops repeats, and marks what never came as a gap. A missing datagram is taken
 * to be as long as the one before it.
 */
public final class ReorderBuffer {
    /** How far a datagram may overtake others. */
    public static final int WINDOW = 64;

    /** A number up to this far back is a repeat; further back, the sender may have started again. */
    private static final int MEMORY = 1024;

    private static final int SILENT_TICKS = 10;

    private final SampleQueue queue;
    private final TreeMap<Long, ByteBuf> early = new TreeMap<>();

    /** A datagram far from the expected number, which is believed only if the next one follows on from it. */
    private @Nullable ByteBuf stranger;

    private long strangerNumber;
    private boolean started;
    private long next;
    private int lastBytes;
    private int idleTicks;

    public ReorderBuffer(SampleQueue queue) {
        this.queue = queue;
    }

    /** Takes a payload of whole samples, and retains it if it has to wait. */
    public void accept(long number, ByteBuf payload) {
        if (!started) {
            started = true;
            next = number;
        }
        long ahead = number - next;
        long behindLimit = idleTicks >= SILENT_TICKS ? 0 : -MEMORY;
        if (ahead >= behindLimit && ahead <= WINDOW + early.size()) {
            dropStranger();
            place(number, payload);
        } else if (stranger != null && number != strangerNumber && near(number - strangerNumber)) {
            followStranger(stranger, number, payload);
        } else {
            dropStranger();
            stranger = payload.retain();
            strangerNumber = number;
        }
    }

    private static boolean near(long distance) {
        return distance >= -WINDOW && distance <= WINDOW;
    }

    private void place(long number, ByteBuf payload) {
        if (number - next < 0 || early.containsKey(number)) {
            queue.discard("it was repeated, or came too late");
            return;
        }
        idleTicks = 0;
        if (number == next) {
            deliver(payload);
        } else {
            early.put(number, payload.retain());
        }
        release(WINDOW - 1);
    }

    private void followStranger(ByteBuf first, long number, ByteBuf second) {
        stranger = null;
        flush();
        long resume = number - strangerNumber < 0 ? number : strangerNumber;
        skipTo(resume);
        place(strangerNumber, first);
        first.release();
        place(number, second);
    }

    /** Delivers what is in order, and gives up on missing datagrams until no more than {@code keep} are waiting. */
    private void release(int keep) {
        while (!early.isEmpty() && (early.size() > keep || early.firstKey() == next)) {
            skipTo(early.firstKey());
            ByteBuf payload = early.pollFirstEntry().getValue();
            deliver(payload);
            payload.release();
        }
    }

    private void skipTo(long number) {
        Tuning tuning = queue.tuning();
        if (number != next && tuning != null) {
            queue.jump((double) (number - next) * lastBytes / tuning.format().bytesPerSample(), tuning.rateHz());
        }
        next = number;
    }

    private void deliver(ByteBuf payload) {
        lastBytes = payload.readableBytes();
        queue.write(payload.nioBuffer());
        next++;
    }

    private void dropStranger() {
        if (stranger != null) {
            stranger.release();
            stranger = null;
            queue.discard("its counter is far from the others': check the source's options against the sender");
        }
    }

    /** Marks the passing of time, so that datagrams do not wait for ever where the stream has stopped. */
    public void tick() {
        idleTicks = Math.min(idleTicks + 1, SILENT_TICKS);
        if (idleTicks > 1) {
            flush();
        }
    }

    private void flush() {
        release(0);
    }

    /** Delivers what is waiting, and takes the next datagram as the first, whatever its number. */
    public void reset() {
        flush();
        dropStranger();
        started = false;
    }
}
