/** The way out: one timed queue of downlinks, the rules that they must keep, and what a transmitter has to offer. */
@NullMarked
package org.chirpgate.internal.transmit;

import org.jspecify.annotations.NullMarked;
