package org.chirpgate.internal.kernels.device;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Gives the JVM its signal handlers back. Drivers built on LLVM replace them as they start, although the JVM needs them
 * for safepoints and null checks. Under PoCL's handler a division by zero even stops throwing, in the whole process.
 */
public final class SignalHandlers {
    private static final int SIGNALS = 32;

    /** More than a {@code struct sigaction} takes on any system. */
    private static final int ACTION_BYTES = 256;

    /** Windows has none. */
    @SuppressWarnings("restricted")
    private static final Optional<MethodHandle> SIGACTION = Linker.nativeLinker()
            .defaultLookup()
            .find("sigaction")
            .map(address -> Linker.nativeLinker()
                    .downcallHandle(
                            address,
                            FunctionDescriptor.ofVoid(ValueLayout.JAVA_INT, ValueLayout.ADDRESS, ValueLayout.ADDRESS)));

    private SignalHandlers() {}

    /** Does something that may start a driver or its compiler, and leaves the handlers as they were. */
    public static synchronized <T> T keptDuring(Supplier<T> action) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment[] saved = new MemorySegment[SIGNALS];
            for (int signal = 1; signal < SIGNALS; signal++) {
                saved[signal] = arena.allocate(ACTION_BYTES, Long.BYTES);
                sigaction(signal, MemorySegment.NULL, saved[signal]);
            }
            try {
                return action.get();
            } finally {
                for (int signal = 1; signal < SIGNALS; signal++) {
                    sigaction(signal, saved[signal], MemorySegment.NULL);
                }
            }
        }
    }

    /** It fails only for the signals that nobody can handle. */
    private static void sigaction(int signal, MemorySegment next, MemorySegment previous) {
        try {
            if (SIGACTION.isPresent()) {
                SIGACTION.get().invokeExact(signal, next, previous);
            }
        } catch (Throwable e) {
            throw new IllegalStateException("sigaction cannot be called", e);
        }
    }
}
