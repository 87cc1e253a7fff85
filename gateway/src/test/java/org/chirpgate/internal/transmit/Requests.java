package org.chirpgate.internal.transmit;

/** Downlinks for tests. */
public final class Requests {
    public static final long RX1_HZ = 868_100_000;
    public static final long RX2_HZ = 869_525_000;

    private Requests() {}

    /** Returns what LoRaWAN has for a downlink. */
    public static LoraModulation lora(int sf, double bandwidthHz) {
        return new LoraModulation(sf, bandwidthHz, 5, 8, 0x34, true, true, false);
    }

    public static Start at(long micros) {
        return new Start.Counter(micros & 0xFFFF_FFFFL, Integer.SIZE);
    }

    /** Returns 12 bytes at 125 kHz and 14 dBm. */
    public static Downlink downlink(Start start, long frequencyHz, int sf) {
        return new Downlink(start, frequencyHz, 14, lora(sf, 125e3), new byte[12]);
    }
}
