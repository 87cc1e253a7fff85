package org.chirpgate.internal.kernels.device;

/** The kernels that every device runs, by their names in the sources. */
public enum Kernel {
    /** Every FFT of the channelizer, with the work before and after it. */
    TRANSFORM,

    /** Turns the search's windows into votes. */
    VOTE,

    /** Sums the votes to scores, and keeps each window's peaks. */
    DETECT,

    /** Gives each block's power. */
    MEASURE;

    /** A work-group transforms this many points at once: the longest symbol. */
    public static final int TILE = 4096;

    /** The lanes of a work-group, which its work-items share out. It is the largest work-group that every GPU allows. */
    public static final int LANES = 256;
}
