/**
 * The {@code opencl} back end. Raw samples go up once, every stage runs on the device, and only findings and window
 * spectra come back. Launches are driven by job tables, whose layouts are the structs in this package's {@code .cl}
 * resources.
 */
package org.chirpgate.internal.kernels.opencl;
