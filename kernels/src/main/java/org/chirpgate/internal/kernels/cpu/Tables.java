package org.chirpgate.internal.kernels.cpu;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;

/** A table for each size that is a power of two, built on first use. All threads share it, which keeps it in the cache. */
final class Tables<T> {
    private final AtomicReferenceArray<T> built = new AtomicReferenceArray<>(Integer.SIZE);
    private final IntFunction<T> builder;

    /** Takes a builder that is given the size's logarithm. */
    Tables(IntFunction<T> builder) {
        this.builder = builder;
    }

    /** Returns the table for a size of two to this power. */
    T of(int order) {
        T table = built.get(order);
        if (table == null) {
            table = builder.apply(order);
            built.set(order, table);
        }
        return table;
    }
}
