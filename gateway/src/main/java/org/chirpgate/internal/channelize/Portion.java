package org.chirpgate.internal.channelize;

import org.chirpgate.internal.kernels.Batch;

/**
 * A batch of a {@link BankFeed}, with what its channels need to know of it once the feed has moved on.
 *
 * @param silent for each block, whether silence was put into it
 */
public record Portion(Batch batch, boolean[] silent) {}
