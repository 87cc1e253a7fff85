package org.chirpgate;

/** How complex samples are stored: I then Q, little-endian, with no header. */
public enum SampleFormat {
    /** Unsigned bytes with zero at 127.4, as an RTL-SDR gives them. */
    CU8(2),
    /** Signed bytes. */
    CS8(2),
    /** Signed 16-bit integers. */
    CS16(4),
    /** 32-bit floats of any scale. */
    CF32(8);

    private final int bytesPerSample;

    SampleFormat(int bytesPerSample) {
        this.bytesPerSample = bytesPerSample;
    }

    /** Returns the size of one complex sample. */
    public int bytesPerSample() {
        return bytesPerSample;
    }
}
