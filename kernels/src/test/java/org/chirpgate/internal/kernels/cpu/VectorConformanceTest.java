package org.chirpgate.internal.kernels.cpu;

import org.chirpgate.internal.kernels.Backend;
import org.chirpgate.internal.kernels.Conformance;

class VectorConformanceTest extends Conformance {
    @Override
    protected Backend backend() {
        return CpuBackend.VECTOR;
    }
}
