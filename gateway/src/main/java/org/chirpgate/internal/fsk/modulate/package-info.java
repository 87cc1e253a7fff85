/** Turns the bytes of an FSK frame into the phase that a chip would send. */
package org.chirpgate.internal.fsk.modulate;
