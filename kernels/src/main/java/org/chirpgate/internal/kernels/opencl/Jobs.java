package org.chirpgate.internal.kernels.opencl;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** The table that drives one launch. Each job is a struct of 32-bit fields, and owns a run of work-groups. */
final class Jobs {
    private int[] words = new int[256];
    private int size;
    private int count;
    private int groups;
    private int offset;

    /** Returns cycles as the kernels' {@code Phase}, of which 2^32 make a cycle. */
    static int phase(double cycles) {
        return (int) Math.round(Math.scalb(cycles - Math.rint(cycles), Integer.SIZE));
    }

    /** Returns the number by which the kernels know a constant. It is safe, since they are compiled with it. */
    @SuppressWarnings("EnumOrdinal")
    static int code(Enum<?> constant) {
        return constant.ordinal();
    }

    void clear() {
        size = 0;
        count = 0;
        groups = 0;
    }

    /** Begins a job of at least one work-group, and writes its first field. */
    Jobs add(int jobGroups) {
        put(groups);
        count++;
        groups += jobGroups;
        return this;
    }

    Jobs put(int field) {
        if (size == words.length) {
            words = Arrays.copyOf(words, 2 * size);
        }
        words[size++] = field;
        return this;
    }

    Jobs putFloat(float field) {
        return put(Float.floatToRawIntBits(field));
    }

    /** Appends the table to an upload, and remembers its {@link #offset} there. */
    void copyTo(ByteBuffer upload) {
        offset = upload.position();
        for (int i = 0; i < size; i++) {
            upload.putInt(words[i]);
        }
    }

    int bytes() {
        return size * Integer.BYTES;
    }

    int count() {
        return count;
    }

    int groups() {
        return groups;
    }

    int offset() {
        return offset;
    }
}
