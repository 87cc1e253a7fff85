/**
 * What the back ends that run on a device share: where the data lies, how a batch is packed and unpacked, and the thread
 * that calls the driver. A back end adds the {@link org.chirpgate.internal.kernels.device.Kernel}s and a {@link
 * org.chirpgate.internal.kernels.device.DeviceQueue}. Jobs and parameters are the structs of the {@code .cl} sources.
 */
package org.chirpgate.internal.kernels.device;
