package org.chirpgate.internal.kernels.cpu;

import java.util.List;
import org.chirpgate.internal.kernels.Batch;

/** The search over {@link Stream}s in the host's memory. A back end may replace this stage alone. */
public interface SearchStage extends AutoCloseable {
    /** Searches the windows that the batches have just completed, and adds their peaks to the findings. */
    void search(List<Batch> batches);

    @Override
    default void close() {}
}
