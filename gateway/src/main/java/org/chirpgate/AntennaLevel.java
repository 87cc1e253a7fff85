package org.chirpgate;

/** How strongly one of a radio's antennas heard a packet. Later releases may add methods, so do not implement it. */
public interface AntennaLevel {
    /** Returns the antenna's place in the radio's samples, from 0. */
    int antenna();

    /** Returns the signal's power over this antenna's noise floor, in the channel's bandwidth. */
    double snrDb();

    /** Returns the signal's power on this antenna, where a full-scale carrier is 0. */
    double rssiDbfs();
}
