package org.chirpgate.internal.radio.vita49;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.net.ProtocolException;
import org.jspecify.annotations.Nullable;

/**
 * One VITA-49 packet, with its prologue read.
 *
 * @param streamId 0 where the packet has none
 * @param counter counts packets of this type and stream, modulo 16
 * @param padBits how many of the body's last bits only fill its last word
 * @param body the samples or the context fields: a view of the datagram
 */
record VitaPacket(
        int type, long streamId, int counter, @Nullable Timestamp time, int padBits, ByteBuf body) {
    private static final int DATA = 0;
    private static final int DATA_WITH_ID = 1;
    private static final int EXTENSION_DATA = 2;
    private static final int CONTEXT = 4;
    private static final int LAST_TYPE = 7;

    /** The time of a packet's first sample. The fraction is in picoseconds or else in samples. */
    record Timestamp(long seconds, long fraction, boolean picoseconds) {
        private static final int PICOSECONDS = 2;
        private static final int FREE_RUNNING = 3;

        double samplesSince(Timestamp earlier, double rateHz) {
            return (seconds - earlier.seconds) * rateHz
                    + (fraction - earlier.fraction) * (picoseconds ? rateHz * 1e-12 : 1);
        }
    }

    /** Reads the next packet of a datagram. */
    static VitaPacket read(ByteBuf in) throws ProtocolException {
        int header = in.readableBytes() < Integer.BYTES ? 0 : in.getInt(in.readerIndex());
        int type = header >>> 28;
        int bytes = (header & 0xFFFF) * Integer.BYTES;
        boolean hasId = type != DATA && type != EXTENSION_DATA;
        int classBytes = (header >>> 27 & 1) * Long.BYTES;
        int trailerBytes = type < CONTEXT ? (header >>> 26 & 1) * Integer.BYTES : 0;
        boolean hasSeconds = (header >>> 22 & 3) != 0;
        int fractionKind = header >>> 20 & 3;
        int prologueBytes = 4 + (hasId ? 4 : 0) + classBytes + (hasSeconds ? 4 : 0) + (fractionKind != 0 ? 8 : 0);
        if (type > LAST_TYPE || bytes > in.readableBytes() || bytes < prologueBytes + trailerBytes) {
            throw new ProtocolException("it is not a whole VITA-49 packet");
        }
        ByteBuf packet = in.readSlice(bytes).skipBytes(Integer.BYTES);
        long streamId = hasId ? packet.readUnsignedInt() : 0;
        int padBits = classBytes == 0 ? 0 : (int) (packet.readLong() >>> 59);
        long seconds = hasSeconds ? packet.readUnsignedInt() : 0;
        Timestamp time = fractionKind == 0
                ? null
                : new Timestamp(
                        fractionKind == Timestamp.FREE_RUNNING ? 0 : seconds,
                        packet.readLong(),
                        fractionKind == Timestamp.PICOSECONDS);
        return new VitaPacket(
                type,
                streamId,
                header >>> 16 & 15,
                time,
                padBits,
                packet.readSlice(packet.readableBytes() - trailerBytes));
    }

    /** Returns the samples as little-endian 16-bit integers, if I and Q each have this many bits, top bit first. */
    ByteBuf unpacked(int bits) {
        int components = Math.max(0, Byte.SIZE * body.readableBytes() - padBits) / (2 * bits) * 2;
        ByteBuf samples = Unpooled.buffer(components * Short.BYTES);
        int pending = 0;
        int pendingBits = 0;
        for (int i = 0, at = body.readerIndex(); i < components; i++) {
            for (; pendingBits < bits; pendingBits += Byte.SIZE) {
                pending = (pending << Byte.SIZE) | body.getUnsignedByte(at++);
            }
            pendingBits -= bits;
            samples.writeShortLE((pending >>> pendingBits) << (Short.SIZE - bits));
        }
        return samples;
    }

    boolean isData() {
        return type <= DATA_WITH_ID;
    }

    boolean isContext() {
        return type == CONTEXT;
    }
}
