/** VITA-49 and DIFI streams, several of which may share a UDP port. */
@NullMarked
package org.chirpgate.internal.radio.vita49;

import org.jspecify.annotations.NullMarked;
