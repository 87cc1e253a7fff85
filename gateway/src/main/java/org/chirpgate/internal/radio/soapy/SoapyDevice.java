package org.chirpgate.internal.radio.soapy;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BOOLEAN;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.chirpgate.internal.radio.SourceAddress;

/**
 * An open device, or one channel of it. A method takes the name of a C function without {@code SoapySDRDevice_}, and the
 * arguments that follow the device, or the device, the direction and the channel. It throws what the driver throws.
 */
final class SoapyDevice implements AutoCloseable {
    private final SoapyLibrary library;
    private final List<Object> subject;

    private SoapyDevice(SoapyLibrary library, List<Object> subject) {
        this.library = library;
        this.subject = subject;
    }

    static SoapyDevice open(SourceAddress address) throws IOException {
        SoapyLibrary library = SoapyLibrary.get();
        Map<String, String> arguments = Quirks.deviceArguments(
                address.host(), address.options().driver().device());
        // Some drivers open any radio when the one that is asked for is absent.
        if (Drivers.find(library, arguments).isEmpty()) {
            throw new IOException(
                    "the radio is not found: check that it is plugged in, and that this user may open it");
        }
        return new SoapyDevice(library, List.of(library.device("make", ADDRESS, arguments)));
    }

    /** Returns a view of one channel, which must not be closed. */
    SoapyDevice channel(Direction direction, int index) {
        return new SoapyDevice(library, List.of(handle(), direction.code(), (long) index));
    }

    SoapyLibrary library() {
        return library;
    }

    MemorySegment handle() {
        return (MemorySegment) subject.getFirst();
    }

    private Object call(String name, MemoryLayout result, Object... arguments) throws IOException {
        return library.device(
                name,
                result,
                Stream.concat(subject.stream(), Stream.of(arguments)).toArray());
    }

    /** Returns the status, which is 0 even if the driver lacks the setting. */
    int set(String name, Object... arguments) throws IOException {
        return (int) call(name, JAVA_INT, arguments);
    }

    boolean truth(String name, Object... arguments) throws IOException {
        return (boolean) call(name, JAVA_BOOLEAN, arguments);
    }

    long count(String name, Object... arguments) throws IOException {
        return (long) call(name, JAVA_LONG, arguments);
    }

    double number(String name, Object... arguments) throws IOException {
        return (double) call(name, JAVA_DOUBLE, arguments);
    }

    MemorySegment pointer(String name, Object... arguments) throws IOException {
        return (MemorySegment) call(name, ADDRESS, arguments);
    }

    String text(String name, Object... arguments) throws IOException {
        return library.takeText(pointer(name, arguments));
    }

    Range range(String name, Object... arguments) throws IOException {
        return NativeData.range((MemorySegment) call(name, NativeData.RANGE, arguments));
    }

    List<String> texts(String name) throws IOException {
        return list(name, library::takeTexts);
    }

    List<Range> ranges(String name) throws IOException {
        return list(name, (array, length) -> {
            List<Range> ranges = NativeData.each(array, length, NativeData.RANGE, NativeData::range);
            library.call("SoapySDR_free", null, array);
            return ranges;
        });
    }

    /** Returns the keys of a list of argument descriptions. */
    List<String> keys(String name) throws IOException {
        return list(name, (array, length) -> {
            List<String> keys = NativeData.each(
                    array, length, NativeData.ARGUMENT_INFO, info -> NativeData.text(info.get(ADDRESS, 0)));
            library.call("SoapySDRArgInfoList_clear", null, array, length);
            return keys;
        });
    }

    private <T> List<T> list(String name, BiFunction<MemorySegment, Long, List<T>> taker) throws IOException {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment length = arena.allocate(JAVA_LONG);
            MemorySegment array = pointer(name, length);
            return taker.apply(array, length.get(JAVA_LONG, 0));
        }
    }

    @Override
    public void close() throws IOException {
        set("unmake");
    }
}
