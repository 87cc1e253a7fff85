package org.chirpgate.internal.simulate;

/** One frame of any modulation on the air, with its sender's flaws. */
public sealed interface SimulatedFrame permits Transmission, FskTransmission {
    byte[] payload();

    /** Returns whether a CRC follows the payload. */
    boolean crc();

    long freqHz();

    double bandwidthHz();

    /** Returns when the preamble begins. */
    double startSeconds();

    double endSeconds();

    /** Returns the signal's power over the noise in the frame's bandwidth. */
    double snrDb();

    /** Returns the crystal's error, which moves both the carrier and the symbol clock. */
    double ppm();

    /** Returns a further carrier offset that leaves the symbol clock alone. */
    double cfoHz();

    Variation variation();

    /** Returns the carrier's offset from the nominal centre at the start. */
    default double carrierOffsetHz() {
        return freqHz() * ppm() * 1e-6 + cfoHz();
    }
}
