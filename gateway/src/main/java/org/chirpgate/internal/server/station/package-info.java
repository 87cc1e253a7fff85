/** The LNS protocol of LoRa Basics Station. */
@NullMarked
package org.chirpgate.internal.server.station;

import org.jspecify.annotations.NullMarked;
