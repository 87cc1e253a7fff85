package org.chirpgate.internal.fsk.demodulate;

/**
 * Where a frame lies in some samples.
 *
 * @param start when the first bit of its pattern begins, in samples
 * @param radians the carrier's phase then
 * @param radiansPerBit the carrier's frequency
 */
record FskLock(Pattern pattern, double start, double radians, double radiansPerBit) {
    /** Returns the same among samples that begin later by some. */
    FskLock from(double samples) {
        return new FskLock(pattern, start - samples, radians, radiansPerBit);
    }
}
