/** A transmitter with the waveform of real chips, and the air between it and a radio. */
package org.chirpgate.internal.simulate;
