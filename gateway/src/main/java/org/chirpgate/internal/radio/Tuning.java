package org.chirpgate.internal.radio;

import org.chirpgate.SampleFormat;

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
}
