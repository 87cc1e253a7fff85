package org.chirpgate.internal.channel;

import org.chirpgate.AntennaLevel;

/** The values behind an {@link AntennaLevel}. */
public record MeasuredLevel(int antenna, double snrDb, double rssiDbfs) implements AntennaLevel {}
