package org.chirpgate.internal.server;

/** The ways to reach a network server. */
public enum Protocol {
    SEMTECH_UDP,
    CHIRPSTACK_MQTT,
    BASICS_STATION
}
