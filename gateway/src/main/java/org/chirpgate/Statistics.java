package org.chirpgate;

/**
 * What a receiver has done so far, over all its radios. The counts of frames and packets are LoRa's alone.
 *
 * @param samples samples pushed
 * @param skippedSamples samples declared missing
 * @param candidates possible preambles that the search passed on
 * @param synchronizedFrames candidates that proved to be the start of a frame
 * @param badHeaders synchronized frames whose header could not be read
 * @param goodPackets packets reported with a good CRC or none
 * @param badPackets packets reported as bad
 * @param truncatedFrames frames cut off by a gap or by the end of the stream
 * @param duplicates copies of a frame that leaked into other channels, and what subtracting it has left; not reported
 * @param overflows candidates dropped because a channel had too many frames in flight
 */
public record Statistics(
        long samples,
        long skippedSamples,
        long candidates,
        long synchronizedFrames,
        long badHeaders,
        long goodPackets,
        long badPackets,
        long truncatedFrames,
        long duplicates,
        long overflows) {}
