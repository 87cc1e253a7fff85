/** Turns a frame into the phase that a LoRa chip would send, for downlinks and for the simulator alike. */
@NullMarked
package org.chirpgate.internal.lora.modulate;

import org.jspecify.annotations.NullMarked;
