package org.chirpgate.internal.rehearsal;

import org.chirpgate.internal.server.Eui;

/**
 * An uplink as a Semtech UDP server gets it.
 *
 * @param dataRate such as {@code SF7BW125}
 * @param data the payload in Base64
 */
public record Rxpk(Eui gatewayId, long tmst, long freqHz, String dataRate, int rssiDbm, double snrDb, String data) {}
