package org.chirpgate.internal.radio.zeromq;

import java.net.ProtocolException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.chirpgate.internal.radio.SampleQueue;
import org.chirpgate.internal.radio.Tuning;

/** Reads the messages of GNU Radio's ZeroMQ sinks: whole samples, behind a header where the sink passes tags. */
final class ZeroMqMessages {
    /** The header's magic number and version. */
    private static final ByteBuffer TAG_MAGIC = ByteBuffer.wrap(new byte[] {(byte) 0xF0, 0x5F, 1});

    private static final int TAG_HEADER_BYTES = 19;
    private static final int VALUES_PER_TAG = 3;

    /** The element sizes of GNU Radio's uniform vectors, by their type code. */
    private static final int[] ELEMENT_BYTES = {1, 1, 2, 2, 4, 4, 8, 8, 4, 8, 8, 16};

    private final SampleQueue queue;

    /** The sample offset that the next header should have, or negative before the first. */
    private long nextOffset = -1;

    ZeroMqMessages(SampleQueue queue) {
        this.queue = queue;
    }

    void read(ByteBuffer message) {
        Tuning tuning = queue.tuning();
        try {
            long offset = hasHeader(message) ? readHeader(message) : -1;
            if (tuning == null || message.remaining() % tuning.format().bytesPerSample() != 0) {
                throw new ProtocolException("it does not hold whole samples: check the format");
            }
            if (offset >= 0) {
                if (nextOffset >= 0 && offset != nextOffset) {
                    queue.jump((double) (offset - nextOffset), tuning.rateHz());
                }
                nextOffset = offset + message.remaining() / tuning.format().bytesPerSample();
            }
            queue.write(message);
        } catch (ProtocolException e) {
            queue.discard(String.valueOf(e.getMessage()));
        } catch (BufferUnderflowException e) {
            queue.discard("its tags are cut short");
        }
    }

    /** Forgets the offset, after a break. */
    void reset() {
        nextOffset = -1;
    }

    /** The magic and the high half of the tag count are 56 bits that samples will not match by chance. */
    private static boolean hasHeader(ByteBuffer message) {
        int start = message.position();
        return message.remaining() >= TAG_HEADER_BYTES
                && message.slice(start, TAG_MAGIC.remaining()).equals(TAG_MAGIC)
                && message.getInt(start + TAG_HEADER_BYTES - Integer.BYTES) == 0;
    }

    /** Moves past the header and its tags, and returns the offset of the first sample. */
    private static long readHeader(ByteBuffer in) throws ProtocolException {
        skip(in, TAG_MAGIC.remaining());
        long offset = in.order(ByteOrder.LITTLE_ENDIAN).getLong();
        long tags = in.getLong();
        in.order(ByteOrder.BIG_ENDIAN);
        for (long tag = 0; tag < tags; tag++) {
            skip(in, Long.BYTES);
            // Values nest, and counting those still to come needs no stack.
            long values = VALUES_PER_TAG;
            while (values > 0) {
                values += skipValue(in) - 1;
            }
        }
        return offset;
    }

    /** Moves past the head of one serialised PMT value, and returns how many values it contains. */
    private static long skipValue(ByteBuffer in) throws ProtocolException {
        int type = in.get();
        switch (type) {
            case 0, 1, 6 -> skip(in, 0); // true, false, nil
            case 2 -> skip(in, Short.toUnsignedInt(in.getShort())); // symbol
            case 3 -> skip(in, Integer.BYTES);
            case 4, 11, 13 -> skip(in, Long.BYTES); // double, unsigned and signed long
            case 5 -> skip(in, 2L * Double.BYTES); // complex
            case 7, 9 -> { // pair, dictionary entry
                return 2;
            }
            case 8, 12 -> { // vector, tuple
                return Integer.toUnsignedLong(in.getInt());
            }
            case 10 -> skipUniformVector(in);
            default -> throw unknownTag();
        }
        return 0;
    }

    private static void skipUniformVector(ByteBuffer in) throws ProtocolException {
        int element = in.get() & 0x7F;
        if (element >= ELEMENT_BYTES.length) {
            throw unknownTag();
        }
        long bytes = Integer.toUnsignedLong(in.getInt()) * ELEMENT_BYTES[element];
        skip(in, Byte.toUnsignedInt(in.get()) + bytes);
    }

    private static ProtocolException unknownTag() {
        return new ProtocolException("it has a tag that cannot be read: turn off Pass Tags in the sink");
    }

    private static void skip(ByteBuffer in, long bytes) {
        if (bytes > in.remaining()) {
            throw new BufferUnderflowException();
        }
        in.position(in.position() + (int) bytes);
    }
}
