package org.chirpgate.internal.kernels.opencl;

import org.chirpgate.internal.kernels.Backend;
import org.chirpgate.internal.kernels.Conformance;

/** The variant that the first device gets. */
class OpenClConformanceTest extends Conformance {
    @Override
    protected Backend backend() {
        return new OpenClBackend();
    }
}
