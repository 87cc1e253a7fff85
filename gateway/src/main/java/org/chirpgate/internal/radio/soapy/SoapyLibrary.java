package org.chirpgate.internal.radio.soapy;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BOOLEAN;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.chirpgate.internal.text.Printable;
import org.jspecify.annotations.Nullable;

/** Finds the system's library, and calls its C functions by name. It is loaded on first use, and never unloaded. */
@SuppressWarnings("restricted")
final class SoapyLibrary {
    /** The ABI is in the file's name. The later ones only add functions. */
    private static final List<String> FILES = List.of(
            "libSoapySDR.so.0.8",
            "libSoapySDR.so.0.8-3",
            "libSoapySDR.so.0.8-2",
            "libSoapySDR.so.0.8-1",
            "libSoapySDR.0.8.dylib",
            "/opt/homebrew/lib/libSoapySDR.0.8.dylib");

    /** Names a library that is in no folder which the system searches. */
    private static final String FILE_VARIABLE = "CHIRPGATE_SOAPY_LIBRARY";

    private static @Nullable SoapyLibrary loaded;

    private final SymbolLookup symbols;
    private final Map<String, MethodHandle> functions = new ConcurrentHashMap<>();

    SoapyLibrary(SymbolLookup symbols) {
        this.symbols = symbols;
    }

    /**
     * Returns the library with its modules loaded.
     *
     * @throws IllegalStateException with what to install
     */
    static synchronized SoapyLibrary get() {
        if (loaded == null) {
            String named = System.getenv(FILE_VARIABLE);
            SoapyLibrary library = open(named == null ? FILES : List.of(named));
            library.call("SoapySDR_registerLogHandler", null, DriverLog.upcall());
            library.call("SoapySDR_loadModules", null);
            loaded = library;
        }
        return loaded;
    }

    /** Opens the first of some files that is there. */
    static SoapyLibrary open(List<String> files) {
        if (ADDRESS.byteSize() != Long.BYTES) {
            throw new IllegalStateException("local radios need a 64-bit Java");
        }
        String problem = "is not installed";
        for (String file : files) {
            SoapyLibrary library;
            try {
                library = new SoapyLibrary(SymbolLookup.libraryLookup(file, Arena.global()));
            } catch (IllegalArgumentException absent) {
                continue;
            }
            String abi = library.symbols.find("SoapySDR_getABIVersion").isEmpty()
                    ? "none"
                    : NativeData.text(library.pointer("SoapySDR_getABIVersion"));
            if (abi.matches("0\\.8(-\\d+)?")) {
                return library;
            }
            problem = "is needed, and " + Printable.quote(file) + " has ABI " + Printable.quote(abi);
        }
        throw new IllegalStateException("SoapySDR 0.8 " + problem
                + ": install libsoapysdr0.8 and the radio's module, such as soapysdr-module-rtlsdr");
    }

    /** Links a function. A null result is C's void. */
    MethodHandle link(String name, @Nullable MemoryLayout result, MemoryLayout... arguments) {
        return functions.computeIfAbsent(
                name,
                key -> Linker.nativeLinker()
                        .downcallHandle(
                                symbols.findOrThrow(name),
                                result == null
                                        ? FunctionDescriptor.ofVoid(arguments)
                                        : FunctionDescriptor.of(result, arguments)));
    }

    /**
     * Calls a function whose parameters have the types of the arguments: {@code int}, {@code long} for any 64 bits,
     * {@code double}, {@code boolean}, text, a map for a pointer to keyword arguments, or a segment for any other
     * pointer. A returned structure lasts until it is collected.
     */
    Object call(String name, @Nullable MemoryLayout result, Object... arguments) {
        try (Arena arena = Arena.ofConfined()) {
            List<Object> values = new ArrayList<>();
            for (Object argument : arguments) {
                if (argument instanceof String text) {
                    values.add(arena.allocateFrom(text));
                } else if (argument instanceof Map<?, ?> map) {
                    values.add(NativeData.keywords(map, arena));
                } else {
                    values.add(argument);
                }
            }
            MethodHandle function =
                    link(name, result, values.stream().map(SoapyLibrary::layout).toArray(MemoryLayout[]::new));
            if (function.type().parameterCount() > values.size()) {
                values.addFirst(Arena.ofAuto());
            }
            Object value = function.invokeWithArguments(values);
            return value == null ? MemorySegment.NULL : value;
        } catch (Throwable e) {
            throw uncallable(name, e);
        }
    }

    MemorySegment pointer(String name, Object... arguments) {
        return (MemorySegment) call(name, ADDRESS, arguments);
    }

    /**
     * Calls one of the {@code SoapySDRDevice_} functions. What they return does not show every failure: one that returns
     * a truth value returns true when the driver throws.
     *
     * @throws IOException with the driver's words, if it threw
     */
    Object device(String name, @Nullable MemoryLayout result, Object... arguments) throws IOException {
        Object value = call("SoapySDRDevice_" + name, result, arguments);
        if ((int) call("SoapySDRDevice_lastStatus", JAVA_INT) != 0) {
            throw new IOException(
                    name + " failed: " + Printable.escape(NativeData.text(pointer("SoapySDRDevice_lastError"))));
        }
        return value;
    }

    /** Returns text that the library has allocated, and frees it. */
    String takeText(MemorySegment pointer) {
        String text = NativeData.text(pointer);
        call("SoapySDR_free", null, pointer);
        return text;
    }

    /** Returns a list of texts that the library has allocated, and frees it. */
    List<String> takeTexts(MemorySegment array, long length) {
        MemorySegment items = array.reinterpret(length * ADDRESS.byteSize());
        List<String> texts = new ArrayList<>();
        for (long i = 0; i < length; i++) {
            texts.add(takeText(items.getAtIndex(ADDRESS, i)));
        }
        call("SoapySDR_free", null, array);
        return texts;
    }

    static IllegalStateException uncallable(String name, Throwable cause) {
        return new IllegalStateException("SoapySDR's " + name + " cannot be called: " + cause, cause);
    }

    private static MemoryLayout layout(Object value) {
        if (value instanceof Integer) {
            return JAVA_INT;
        }
        if (value instanceof Long) {
            return JAVA_LONG;
        }
        if (value instanceof Double) {
            return JAVA_DOUBLE;
        }
        return value instanceof Boolean ? JAVA_BOOLEAN : ADDRESS;
    }
}
