package org.chirpgate.internal.radio.soapy;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.Arena;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.StructLayout;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.LongStream;

/** The structures of SoapySDR's C header {@code Types.h}, on a 64-bit system. */
@SuppressWarnings("restricted")
final class NativeData {
    /** The count, the keys and the values. */
    static final StructLayout KEYWORDS = MemoryLayout.structLayout(JAVA_LONG, ADDRESS, ADDRESS);

    /** The least, the most and the step. */
    static final StructLayout RANGE = MemoryLayout.structLayout(JAVA_DOUBLE, JAVA_DOUBLE, JAVA_DOUBLE);

    /** Five texts, of which the first is the key, then the type, the range and the options. */
    static final StructLayout ARGUMENT_INFO = MemoryLayout.structLayout(
            MemoryLayout.sequenceLayout(5, ADDRESS),
            JAVA_INT,
            MemoryLayout.paddingLayout(Integer.BYTES),
            RANGE,
            JAVA_LONG,
            ADDRESS,
            ADDRESS);

    /** A driver's text is cut here. */
    private static final int MAX_TEXT_BYTES = 4096;

    private NativeData() {}

    static String text(MemorySegment pointer) {
        if (pointer.address() == 0) {
            return "";
        }
        MemorySegment bytes = pointer.reinterpret(MAX_TEXT_BYTES);
        int length = 0;
        while (length < MAX_TEXT_BYTES && bytes.get(JAVA_BYTE, length) != 0) {
            length++;
        }
        return new String(bytes.asSlice(0, length).toArray(JAVA_BYTE), UTF_8);
    }

    /** Reads each structure of an array. */
    static <T> List<T> each(MemorySegment array, long length, StructLayout layout, Function<MemorySegment, T> reader) {
        long size = layout.byteSize();
        MemorySegment items = array.reinterpret(length * size);
        return LongStream.range(0, length)
                .mapToObj(i -> reader.apply(items.asSlice(i * size, size)))
                .toList();
    }

    static Range range(MemorySegment range) {
        return new Range(range.getAtIndex(JAVA_DOUBLE, 0), range.getAtIndex(JAVA_DOUBLE, 1));
    }

    static Map<String, String> keywords(MemorySegment keywords) {
        long count = keywords.getAtIndex(JAVA_LONG, 0);
        MemorySegment keys = keywords.getAtIndex(ADDRESS, 1).reinterpret(count * ADDRESS.byteSize());
        MemorySegment values = keywords.getAtIndex(ADDRESS, 2).reinterpret(count * ADDRESS.byteSize());
        Map<String, String> map = new LinkedHashMap<>();
        for (long i = 0; i < count; i++) {
            map.put(text(keys.getAtIndex(ADDRESS, i)), text(values.getAtIndex(ADDRESS, i)));
        }
        return map;
    }

    static MemorySegment keywords(Map<?, ?> map, Arena arena) {
        MemorySegment keys = arena.allocate(ADDRESS, map.size());
        MemorySegment values = arena.allocate(ADDRESS, map.size());
        long count = 0;
        for (Map.Entry<?, ?> entry : map.entrySet()) {
            keys.setAtIndex(ADDRESS, count, arena.allocateFrom(String.valueOf(entry.getKey())));
            values.setAtIndex(ADDRESS, count, arena.allocateFrom(String.valueOf(entry.getValue())));
            count++;
        }
        MemorySegment keywords = arena.allocate(KEYWORDS);
        keywords.setAtIndex(JAVA_LONG, 0, count);
        keywords.setAtIndex(ADDRESS, 1, keys);
        keywords.setAtIndex(ADDRESS, 2, values);
        return keywords;
    }
}
