/**
 * The LoRa receiver as a library: push samples into a {@link org.chirpgate.Receiver} and get {@link
 * org.chirpgate.Packet}s. This package is the whole public API. Everything under {@code org.chirpgate.internal} may
 * change in any release.
 */
@NullMarked
package org.chirpgate;

import org.jspecify.annotations.NullMarked;
