package org.chirpgate.internal.kernels.opencl;

import org.jocl.Pointer;
import org.jocl.cl_mem;

/** The buffers of a {@link Layout} on a device. */
record Memory(Context context, Layout layout, cl_mem tables, cl_mem work, cl_mem rings, cl_mem votes) {
    /** Allocates them, with the constant tables in place. Rings and votes start as the silence before time 0. */
    static Memory allocate(Context context, Layout layout) {
        Memory memory = new Memory(
                context,
                layout,
                context.allocate(layout.tablesBytes()),
                context.allocate(layout.workBytes()),
                context.allocateZeros(layout.ringsBytes()),
                context.allocateZeros(layout.votesBytes()));
        layout.constants().forEach((offset, table) -> memory.writeTable(offset, table.re(), table.im()));
        context.finish();
        return memory;
    }

    /** Writes pairs of values to the tables, while no kernel is queued. */
    void writeTable(int offset, float[] first, float[] second) {
        float[] pairs = new float[2 * first.length];
        for (int i = 0; i < first.length; i++) {
            pairs[2 * i] = first[i];
            pairs[2 * i + 1] = second[i];
        }
        context.upload(
                Pointer.to(pairs), tables, (long) offset * Layout.COMPLEX_BYTES, (long) pairs.length * Float.BYTES);
    }
}
