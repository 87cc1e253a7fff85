package org.chirpgate.internal.radio.soapy;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandles;
import java.util.concurrent.TimeUnit;
import org.chirpgate.internal.text.Printable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes the drivers' messages, which would otherwise go raw to standard error, into the log. */
final class DriverLog {
    private static final Logger LOG = LoggerFactory.getLogger(DriverLog.class);

    /** SoapySDR's levels run from 1, fatal, to this one; those above it are news and debugging. */
    private static final int WARNING = 4;

    /** Enough for all that a driver says as it fails to open. One that complains of every buffer is cut short. */
    private static final int MAX_LINES = 10;

    private static final long WINDOW_NANOS = TimeUnit.SECONDS.toNanos(10);

    private long windowEndNanos = System.nanoTime();
    private long lines;

    @SuppressWarnings("restricted")
    static MemorySegment upcall() {
        FunctionDescriptor type = FunctionDescriptor.ofVoid(ValueLayout.JAVA_INT, ValueLayout.ADDRESS);
        try {
            return Linker.nativeLinker()
                    .upcallStub(
                            MethodHandles.lookup().bind(new DriverLog(), "receive", type.toMethodType()),
                            type,
                            Arena.global());
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the log handler is missing", e);
        }
    }

    void receive(int level, MemorySegment message) {
        log(level, NativeData.text(message), System.nanoTime());
    }

    synchronized void log(int level, String message, long nanos) {
        String text = Printable.escape(message.strip());
        if (level > WARNING) {
            LOG.debug("SoapySDR: {}", text);
            return;
        }
        if (nanos - windowEndNanos >= 0) {
            if (lines > MAX_LINES) {
                LOG.warn("SoapySDR: {} more messages were left out", lines - MAX_LINES);
            }
            windowEndNanos = nanos + WINDOW_NANOS;
            lines = 0;
        }
        if (++lines <= MAX_LINES) {
            LOG.warn("SoapySDR: {}", text);
        }
    }
}
