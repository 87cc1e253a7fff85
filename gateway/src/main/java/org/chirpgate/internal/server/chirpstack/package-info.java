/** ChirpStack v4 over MQTT. */
@NullMarked
package org.chirpgate.internal.server.chirpstack;

import org.jspecify.annotations.NullMarked;
