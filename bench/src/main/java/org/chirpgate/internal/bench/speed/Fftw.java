package org.chirpgate.internal.bench.speed;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.util.Optional;

/** A batch of forward transforms in the system's single-precision FFTW. Plans live as long as the process. */
@SuppressWarnings("restricted")
final class Fftw {
    private static final int FORWARD = -1;

    /** FFTW_MEASURE, which is 0, and FFTW_DESTROY_INPUT, which gives the planner the most freedom. */
    private static final int PLANNER_FLAGS = 1;

    private static final Optional<SymbolLookup> LIBRARY =
            load("libfftw3f.so.3").or(() -> load(System.mapLibraryName("fftw3f")));

    /** Critical, since the call never comes back into Java: that spares it the change of thread state. */
    private static final MethodHandle EXECUTE =
            Linker.nativeLinker().downcallHandle(FunctionDescriptor.ofVoid(ADDRESS), Linker.Option.critical(false));

    private final MemorySegment execute = symbol("fftwf_execute");
    private final MemorySegment plan;

    /** Plans {@code count} transforms that follow each other in memory. Planning overwrites both segments. */
    Fftw(int size, int count, MemorySegment in, MemorySegment out) {
        MethodHandle planMany = Linker.nativeLinker()
                .downcallHandle(
                        symbol("fftwf_plan_many_dft"),
                        FunctionDescriptor.of(
                                ADDRESS, JAVA_INT, ADDRESS, JAVA_INT, ADDRESS, ADDRESS, JAVA_INT, JAVA_INT, ADDRESS,
                                ADDRESS, JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT));
        MemorySegment none = MemorySegment.NULL;
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment sizes = arena.allocateFrom(JAVA_INT, size);
            plan = (MemorySegment) planMany.invokeExact(
                    1, sizes, count, in, none, 1, size, out, none, 1, size, FORWARD, PLANNER_FLAGS);
        } catch (Throwable e) {
            throw new IllegalStateException("FFTW could not plan: " + e, e);
        }
        if (plan.equals(none)) {
            throw new IllegalStateException("FFTW has no plan for " + count + " transforms of " + size);
        }
    }

    /** Returns the library's version and instruction sets, or nothing if it is not installed. */
    static Optional<String> version() {
        return LIBRARY.map(
                library -> symbol("fftwf_version").reinterpret(Long.MAX_VALUE).getString(0));
    }

    void execute() {
        try {
            EXECUTE.invokeExact(execute, plan);
        } catch (Throwable e) {
            throw new IllegalStateException("FFTW failed: " + e, e);
        }
    }

    private static MemorySegment symbol(String name) {
        return LIBRARY.orElseThrow().findOrThrow(name);
    }

    private static Optional<SymbolLookup> load(String name) {
        try {
            return Optional.of(SymbolLookup.libraryLookup(name, Arena.global()));
        } catch (IllegalArgumentException notThere) {
            return Optional.empty();
        }
    }
}
