package org.chirpgate;

/**
 * What a receiver has done so far on its FSK channels, none of which is counted in {@link Statistics}. Later releases
 * may add methods, so do not implement it.
 */
public interface FskStatistics {
    /** Returns the possible sync words that the search passed on. */
    long candidates();

    /** Returns the candidates that proved to be the start of a frame. */
    long synchronizedFrames();

    /** Returns the packets reported with a good CRC. */
    long goodPackets();

    /** Returns the packets reported as bad. */
    long badPackets();

    /** Returns the frames cut off by a gap or by the end of the stream. */
    long truncatedFrames();

    /** Returns the copies of a frame that other channels heard too, which are not reported. */
    long duplicates();
}
