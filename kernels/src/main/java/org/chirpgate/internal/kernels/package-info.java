/**
 * Batched signal kernels. They know chirps, not packets or sockets. The plans in this package hold every size and table,
 * so that a back end supplies only the arithmetic of a {@link org.chirpgate.internal.kernels.FrontEnd}.
 */
package org.chirpgate.internal.kernels;
