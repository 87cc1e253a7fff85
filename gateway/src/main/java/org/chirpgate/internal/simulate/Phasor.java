package org.chirpgate.internal.simulate;

/** The cosine and sine of a phase in cycles, from a table. */
final class Phasor {
    /** The rounding of the phase is then 79 dB below the signal. */
    private static final int TABLE_SIZE = 1 << 14;

    private static final float[] COSINE = new float[TABLE_SIZE];

    static {
        for (int i = 0; i < TABLE_SIZE; i++) {
            COSINE[i] = (float) Math.cos(2 * Math.PI * i / TABLE_SIZE);
        }
    }

    private Phasor() {}

    /** Adds {@code (re + i im) exp(2 pi i cycles)} to the sample at {@code iq[at]}. */
    static void add(float re, float im, double cycles, float[] iq, int at) {
        int step = (int) (long) Math.rint(cycles * TABLE_SIZE);
        float cos = COSINE[step & (TABLE_SIZE - 1)];
        float sin = COSINE[(step - TABLE_SIZE / 4) & (TABLE_SIZE - 1)];
        iq[at] += re * cos - im * sin;
        iq[at + 1] += re * sin + im * cos;
    }
}
