package org.chirpgate.internal.kernels.device;

import java.util.List;

/**
 * The launches of a batch, in order. Each covers all banks, channels and SFs, and is left out if it has no job. A stage
 * of FFTs has two: the columns of those larger than a tile, then their rows together with the smaller FFTs.
 */
public enum Launch {
    BLOCK_COLUMNS(Kernel.TRANSFORM),
    BLOCK_ROWS(Kernel.TRANSFORM),
    CONVOLUTION_COLUMNS(Kernel.TRANSFORM),
    CONVOLUTION_ROWS(Kernel.TRANSFORM),
    STREAM_COLUMNS(Kernel.TRANSFORM),
    STREAM_ROWS(Kernel.TRANSFORM),
    VOTE(Kernel.VOTE),
    DETECT(Kernel.DETECT),
    MEASURE(Kernel.MEASURE);

    public static final List<Launch> ALL = List.of(values());

    private final Kernel kernel;

    Launch(Kernel kernel) {
        this.kernel = kernel;
    }

    public Kernel kernel() {
        return kernel;
    }
}
