/** The {@code opencl} back end: the kernels in this package's {@code .cl} resources, run through JOCL. */
package org.chirpgate.internal.kernels.opencl;
