package org.chirpgate.internal.radio.vita49;

import io.netty.buffer.ByteBuf;
import java.net.ProtocolException;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.radio.SampleQueue;
import org.chirpgate.internal.radio.SourceAddress;
import org.chirpgate.internal.radio.SourceOptions;
import org.chirpgate.internal.radio.ThrottledWarning;
import org.chirpgate.internal.radio.Tuning;
import org.chirpgate.internal.radio.udp.ReorderBuffer;
import org.chirpgate.internal.radio.vita49.VitaPacket.Timestamp;
import org.chirpgate.internal.text.Hertz;
import org.jspecify.annotations.Nullable;

/** One radio's VITA-49 packets: follows their context, widens their 4-bit counter, and puts their bytes in order. */
public final class VitaStream {
    private static final int COUNTER_MODULUS = 16;

    /** Where only the counter tells, a packet up to this far behind the newest is late; any other is ahead. */
    private static final int LATE_PACKETS = 4;

    private final SampleQueue queue;
    private final SourceOptions options;
    private final ReorderBuffer reorder;
    private final ThrottledWarning overruleNews = new ThrottledWarning();

    /** As the sender has told it. */
    private VitaContext context;

    private boolean started;
    private long newest;
    private @Nullable Timestamp newestTime;
    private int newestSamples;

    public VitaStream(SampleQueue queue, SourceAddress address) {
        this.queue = queue;
        options = address.options();
        reorder = new ReorderBuffer(queue);
        context = new VitaContext(options.rateHz(), options.centerHz(), address.format(), 0);
    }

    SampleQueue queue() {
        return queue;
    }

    /** Returns the id that the user asked for, or null if any will do. */
    @Nullable
    Long wantedId() {
        return options.streamId();
    }

    void accept(VitaPacket packet) {
        try {
            if (packet.isContext()) {
                follow(context.updatedBy(packet.body()));
            } else {
                data(packet);
            }
        } catch (ProtocolException e) {
            queue.discard(String.valueOf(e.getMessage()));
        }
    }

    private void follow(VitaContext next) {
        Tuning announced = next.tuning();
        Tuning tuning = next.under(options).tuning();
        if (!next.equals(context) && announced != null && !announced.equals(tuning)) {
            overruleNews.inform(queue.name() + ": the sender announces " + Hertz.format(announced.rateHz()) + "S/s at "
                    + Hertz.format(announced.centerHz()) + "Hz, but the rate or centre that was given here wins");
        }
        context = next;
        if (tuning != null && !tuning.equals(queue.tuning())) {
            reset();
            queue.retune(tuning);
        }
    }

    private void data(VitaPacket packet) throws ProtocolException {
        Tuning tuning = queue.tuning();
        if (tuning == null) {
            throw new ProtocolException(
                    "no context packet has told the rate yet: if the sender has none, give --rate and --center");
        }
        boolean packed = context.packedBits() > 0;
        ByteBuf body = packed ? packet.unpacked(context.packedBits()) : packet.body();
        int size = tuning.format().bytesPerSample();
        if (!body.isReadable() || body.readableBytes() % size != 0) {
            throw new ProtocolException("it does not hold whole samples: check the format");
        }
        if (!packed && !options.littleEndian()) {
            swapBytes(body, tuning.format());
        }
        long number = started ? newest + distance(packet, tuning.rateHz()) : packet.counter();
        // A jump far back is a sender that has started again, and later packets are counted from it.
        if (!started || number > newest || number < newest - ReorderBuffer.WINDOW) {
            started = true;
            newest = number;
            newestTime = packet.time();
            newestSamples = body.readableBytes() / size;
        }
        reorder.accept(number, body);
    }

    /** Returns how many packets this one lies after the newest. */
    private long distance(VitaPacket packet, double rateHz) {
        int counted = Math.floorMod(packet.counter() - newest + LATE_PACKETS, COUNTER_MODULUS) - LATE_PACKETS;
        Timestamp time = packet.time();
        if (time == null || newestTime == null) {
            return counted;
        }
        // Some senders stamp packets from the wall clock, so a time counts only if it agrees to the sample.
        double samples = time.samplesSince(newestTime, rateHz);
        long timed = Math.round(samples / newestSamples);
        boolean exact = samples != 0 && Math.abs(samples - (double) timed * newestSamples) < 1;
        return exact && (timed - counted) % COUNTER_MODULUS == 0 ? timed : counted;
    }

    private static void swapBytes(ByteBuf body, SampleFormat format) {
        if (format == SampleFormat.CS16 || format == SampleFormat.CF32) {
            for (int at = body.readerIndex(); at < body.writerIndex(); at += Integer.BYTES) {
                int word = body.getInt(at);
                body.setIntLE(at, format == SampleFormat.CS16 ? Integer.rotateLeft(word, Short.SIZE) : word);
            }
        }
    }

    void tick() {
        reorder.tick();
    }

    /** Delivers what is waiting, and takes the next packet as the first of a new run. */
    void reset() {
        reorder.reset();
        started = false;
        queue.restart();
    }
}
