/** Samples in datagrams: the port, their order, and GNU Radio's headers. */
@NullMarked
package org.chirpgate.internal.radio.udp;

import org.jspecify.annotations.NullMarked;
