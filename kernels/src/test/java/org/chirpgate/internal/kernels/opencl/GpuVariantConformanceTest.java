package org.chirpgate.internal.kernels.opencl;

import org.chirpgate.internal.kernels.Backend;
import org.chirpgate.internal.kernels.Conformance;
import org.chirpgate.internal.kernels.device.Kernel;

/** The variant that a GPU gets, with the channels shared between two devices. */
class GpuVariantConformanceTest extends Conformance {
    @Override
    protected Backend backend() {
        return new Disguised(2, Kernel.LANES, Disguised.PLENTY, Disguised.PLENTY);
    }
}
