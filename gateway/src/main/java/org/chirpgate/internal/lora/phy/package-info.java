/** The LoRa bit chain as pure functions, shared by the receiver and the simulator. It depends on nothing else. */
package org.chirpgate.internal.lora.phy;
