/**
 * The {@code reference} and {@code vector} back ends. They share every step and differ only in their {@link
 * org.chirpgate.internal.kernels.cpu.Arithmetic}. No other package touches the incubating Vector API.
 */
package org.chirpgate.internal.kernels.cpu;
