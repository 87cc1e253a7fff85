/** Samples from the ZeroMQ sinks of GNU Radio. */
@NullMarked
package org.chirpgate.internal.radio.zeromq;

import org.jspecify.annotations.NullMarked;
