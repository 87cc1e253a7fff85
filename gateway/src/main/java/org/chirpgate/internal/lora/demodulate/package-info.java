/** Reads a synchronized frame's symbols as likelihoods, and rebuilds a decoded frame's waveform. */
package org.chirpgate.internal.lora.demodulate;
