package org.chirpgate.internal.server;

/** The level of a packet, or of one antenna's share in it, as servers take it. {@link Uplink} says what the values are. */
public record RoundedLevel(double snrDb, short signalRssiDbm, short channelRssiDbm) {
    static RoundedLevel of(double snrDb, double rssiDbm) {
        double tenths = Math.clamp(Math.round(snrDb * 10), -999, 999) / 10.0;
        return new RoundedLevel(
                tenths, wholeDb(rssiDbm), wholeDb(rssiDbm + 10 * Math.log10(1 + Math.pow(10, -tenths / 10))));
    }

    private static short wholeDb(double db) {
        return (short) Math.clamp(Math.round(db), -999, 999);
    }
}
