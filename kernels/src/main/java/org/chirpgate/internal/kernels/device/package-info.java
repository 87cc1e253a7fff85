/** What the back ends that run on a device share. */
package org.chirpgate.internal.kernels.device;
