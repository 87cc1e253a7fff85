/** The bit chain of LoRaWAN's FSK, as pure functions. */
package org.chirpgate.internal.fsk.phy;
