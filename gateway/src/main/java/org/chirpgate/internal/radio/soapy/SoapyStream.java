package org.chirpgate.internal.radio.soapy;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.chirpgate.SampleFormat;

/** The stream of one or more channels, each with a buffer that its samples pass through. One thread at a time may use it. */
final class SoapyStream implements AutoCloseable {
    // Flags, from Constants.h.
    static final int END_BURST = 2;
    static final int HAS_TIME = 4;

    // Results, from Errors.h.
    static final int TIMEOUT = -1;
    static final int CORRUPTION = -3;
    static final int OVERFLOW = -4;
    static final int NOT_SUPPORTED = -5;
    static final int TIME_ERROR = -6;
    static final int UNDERFLOW = -7;

    private final SoapyDevice device;
    private final MemorySegment stream;
    private final List<MemorySegment> channelBuffers = new ArrayList<>();
    private final MemorySegment buffers;
    private final MemorySegment flags;
    private final MemorySegment nanos;
    private final MemorySegment mask;
    private final MethodHandle read;
    private final MethodHandle write;
    private final MethodHandle status;
    private final int capacity;
    private final int room;
    private boolean active;

    /** Sets the stream up, with buffers for {@code capacity} samples. */
    SoapyStream(
            SoapyDevice device,
            Direction direction,
            long[] channels,
            SampleFormat format,
            Map<String, String> arguments,
            int capacity)
            throws IOException {
        this.device = device;
        this.capacity = capacity;
        Arena arena = Arena.ofAuto();
        buffers = arena.allocate(ADDRESS, channels.length);
        for (int i = 0; i < channels.length; i++) {
            channelBuffers.add(arena.allocate((long) capacity * format.bytesPerSample(), Long.BYTES));
            buffers.setAtIndex(ADDRESS, i, channelBuffers.getLast());
        }
        flags = arena.allocate(JAVA_INT);
        nanos = arena.allocate(JAVA_LONG);
        mask = arena.allocate(JAVA_LONG);
        SoapyLibrary library = device.library();
        read = library.link(
                "SoapySDRDevice_readStream",
                JAVA_INT,
                ADDRESS,
                ADDRESS,
                ADDRESS,
                JAVA_LONG,
                ADDRESS,
                ADDRESS,
                JAVA_LONG);
        write = library.link(
                "SoapySDRDevice_writeStream",
                JAVA_INT,
                ADDRESS,
                ADDRESS,
                ADDRESS,
                JAVA_LONG,
                ADDRESS,
                JAVA_LONG,
                JAVA_LONG);
        status = library.link(
                "SoapySDRDevice_readStreamStatus", JAVA_INT, ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS, JAVA_LONG);
        stream = device.pointer(
                "setupStream",
                direction.code(),
                format.name(),
                arena.allocateFrom(JAVA_LONG, channels),
                (long) channels.length,
                arguments);
        long transfer = device.count("getStreamMTU", stream);
        room = transfer > 0 ? (int) Math.min(transfer, capacity) : capacity;
    }

    /** Returns the first channel's. */
    MemorySegment buffer() {
        return channelBuffers.getFirst();
    }

    List<MemorySegment> buffers() {
        return channelBuffers;
    }

    /** Returns the most samples to write at once. With more, some drivers end a burst where their own buffer ends. */
    int room() {
        return room;
    }

    void activate() throws IOException {
        int result = device.set("activateStream", stream, 0, 0L, 0L);
        if (result != 0) {
            throw failure("the stream did not start", result);
        }
        active = true;
    }

    void deactivate() throws IOException {
        if (active) {
            active = false;
            device.set("deactivateStream", stream, 0, 0L);
        }
    }

    /** Fills the buffers from their starts, and returns the number of samples or an error. */
    int read(long timeoutMicros) {
        flags.set(JAVA_INT, 0, 0);
        try {
            return (int)
                    read.invokeExact(device.handle(), stream, buffers, (long) capacity, flags, nanos, timeoutMicros);
        } catch (Throwable e) {
            throw SoapyLibrary.uncallable("readStream", e);
        }
    }

    /** Returns whether the last read told the time of its first sample. */
    boolean hasTime() {
        return (flags.get(JAVA_INT, 0) & HAS_TIME) != 0;
    }

    long timeNanos() {
        return nanos.get(JAVA_LONG, 0);
    }

    /** Offers samples from the start of the buffer, and returns how many were taken or an error. */
    int write(int samples, int withFlags, long timeNanos, long timeoutMicros) {
        flags.set(JAVA_INT, 0, withFlags);
        try {
            return (int) write.invokeExact(
                    device.handle(), stream, buffers, (long) samples, flags, timeNanos, timeoutMicros);
        } catch (Throwable e) {
            throw SoapyLibrary.uncallable("writeStream", e);
        }
    }

    /** Returns the next report on what was written, without waiting: 0 for a burst that has left, or an error. */
    int status() {
        try {
            return (int) status.invokeExact(device.handle(), stream, mask, flags, nanos, 0L);
        } catch (Throwable e) {
            throw SoapyLibrary.uncallable("readStreamStatus", e);
        }
    }

    IOException failure(String what, int error) {
        return new IOException(
                what + " (" + NativeData.text(device.library().pointer("SoapySDR_errToStr", error)) + ")");
    }

    @Override
    public void close() throws IOException {
        try {
            deactivate();
        } finally {
            device.set("closeStream", stream);
        }
    }
}
