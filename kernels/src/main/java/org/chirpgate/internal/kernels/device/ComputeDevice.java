package org.chirpgate.internal.kernels.device;

import org.chirpgate.internal.kernels.BackendException;

/** A device as its driver describes it. */
public interface ComputeDevice {
    String name();

    /** Returns the largest allocation. */
    long bufferBytes();

    long memoryBytes();

    /** Allocates a layout's buffers, and has the kernels ready. */
    DeviceQueue open(Layout layout);

    /** Returns one line that names this device, gives a cause that begins with a verb, and says what to do. */
    BackendException failure(String cause);
}
