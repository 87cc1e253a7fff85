package org.chirpgate.internal.kernels.device;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** The table that drives one launch. Each job is a struct of 32-bit fields, and owns a run of work-groups. */
public final class JobTable {
    private int[] words = new int[256];
    private int size;
    private int count;
    private int groups;

    JobTable() {}

    /** Returns cycles as the kernels' {@code Phase}, of which 2^32 make a cycle. */
    static int phase(double cycles) {
        return (int) Math.round(Math.scalb(cycles - Math.rint(cycles), Integer.SIZE));
    }

    /** Returns the number by which the kernels know a constant. It is safe, since they are compiled with it. */
    @SuppressWarnings("EnumOrdinal")
    public static int code(Enum<?> constant) {
        return constant.ordinal();
    }

    void clear() {
        size = 0;
        count = 0;
        groups = 0;
    }

    /** Begins a job of at least one work-group, and writes its first field. */
    JobTable add(int jobGroups) {
        put(groups);
        count++;
        groups += jobGroups;
        return this;
    }

    JobTable put(int field) {
        if (size == words.length) {
            words = Arrays.copyOf(words, 2 * size);
        }
        words[size++] = field;
        return this;
    }

    void copyTo(ByteBuffer upload) {
        for (int i = 0; i < size; i++) {
            upload.putInt(words[i]);
        }
    }

    int count() {
        return count;
    }

    int groups() {
        return groups;
    }
}
