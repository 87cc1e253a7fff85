package org.chirpgate.internal.status;

import java.util.List;

/**
 * What a radio's samples are like. A number that is not known is NaN.
 *
 * @param fault why they cannot be decoded, or empty
 * @param advice what would make them better
 * @param levelDbfs the power of the whole band
 * @param clippedShare of the samples
 * @param errorPpm what is left of the crystal's error, by the latest packets
 */
public record SignalStatus(String fault, List<String> advice, double levelDbfs, double clippedShare, double errorPpm) {
    public static final SignalStatus UNKNOWN = new SignalStatus("", List.of(), Double.NaN, Double.NaN, Double.NaN);
}
