package org.chirpgate.internal.kernels.device;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import org.chirpgate.internal.kernels.BackendException;
import org.chirpgate.internal.kernels.FrontEnd;

/**
 * One {@link Layout} on a device. It has host memory for {@link FrontEnd#DEVICE_BATCHES} batches, each in a numbered
 * slot, and runs them in the order in which they are started. Only the {@link DeviceThread} calls it, and a failing driver
 * makes it throw {@link BackendException}.
 */
public interface DeviceQueue extends AutoCloseable {
    /** A slot's host memory. The upload is little-endian. */
    record HostMemory(ByteBuffer upload, MemorySegment download) {}

    HostMemory memory(int slot);

    /** Queues a slot's upload, launches and download, and waits for none of them. */
    void start(int slot, Upload upload, Download download);

    /** Waits until the oldest slot's results are in its host memory, and returns the time that its kernels took. */
    FrontEnd.Time finish(int slot);

    /** Frees all that it holds, even with batches in flight. A device that has failed is let go without an error. */
    @Override
    void close();
}
