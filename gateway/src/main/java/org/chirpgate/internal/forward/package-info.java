/** Sends uplinks to network servers: Semtech UDP, ChirpStack over MQTT, and LoRa Basics Station. */
package org.chirpgate.internal.forward;
