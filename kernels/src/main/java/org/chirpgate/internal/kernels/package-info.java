/**
 * Batched signal kernels behind {@link org.chirpgate.internal.kernels.Kernels}. They know chirps, not packets or
 * sockets. The plans in this package hold every size and table, so that a back end supplies arithmetic only.
 */
package org.chirpgate.internal.kernels;
