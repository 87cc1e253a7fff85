package org.chirpgate.internal.radio;

import org.chirpgate.SampleFormat;
import org.chirpgate.internal.crystal.Crystal;

/** What a radio's bytes mean. With several antennas, they hold one sample of each in turn. */
public record Tuning(double rateHz, double centerHz, SampleFormat format, int antennas) {
    /** Describes one antenna. */
    public Tuning(double rateHz, double centerHz, SampleFormat format) {
        this(rateHz, centerHz, format, 1);
    }

    /** Returns the size of one sample of every antenna. */
    public int bytesPerSample() {
        return antennas * format.bytesPerSample();
    }

    /** Returns what it comes to with a crystal that has this error. */
    public Tuning actual(double ppm) {
        return new Tuning(Crystal.actualHz(rateHz, ppm), Crystal.actualHz(centerHz, ppm), format, antennas);
    }

    public boolean hasBandOf(Tuning other) {
        return rateHz == other.rateHz && centerHz == other.centerHz;
    }
}
