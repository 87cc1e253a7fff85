/** How fast the kernels and the whole receiver run. */
package org.chirpgate.internal.bench.speed;
