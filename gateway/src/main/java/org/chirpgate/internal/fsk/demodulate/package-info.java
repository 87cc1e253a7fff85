/** The FSK receiver, from a channel's samples to packets. */
package org.chirpgate.internal.fsk.demodulate;
