package org.chirpgate.internal.fsk.modulate;

/** The phase of two-level FSK whose steps in frequency pass a Gaussian filter. A one is the higher frequency. */
public final class FskWaveform {
    /** The filter's bandwidth times the length of a bit, as LoRaMac-node sets it. */
    public static final double USUAL_BT = 1;

    /** Down to this a step is over within a bit, so that only the two nearest count. Some devices use it. */
    public static final double MIN_BT = 0.5;

    private static final int STEPS_PER_SIGMA = 256;

    /** Further from a step than this, its rounding is below 1e-7. */
    private static final int SIGMAS = 5;

    /** What the filter adds to the phase near a unit step in frequency: the Gaussian's tail, integrated twice. */
    private static final double[] ROUNDING = new double[SIGMAS * STEPS_PER_SIGMA + 1];

    static {
        double tail = 0;
        for (int i = ROUNDING.length - 2; i >= 0; i--) {
            double middle = (i + 0.5) / STEPS_PER_SIGMA;
            double slice = Math.exp(-middle * middle / 2) / Math.sqrt(2 * Math.PI) / STEPS_PER_SIGMA;
            ROUNDING[i] = ROUNDING[i + 1] + (tail + slice / 2) / STEPS_PER_SIGMA;
            tail += slice;
        }
    }

    /** For each bit and the end, the ones before it less the zeros. */
    private final int[] excess;

    private final double cyclesPerBit;
    private final double sigmaBits;

    /**
     * Prepares the waveform of some bytes, each with its high bit first.
     *
     * @param index the modulation index: twice the deviation over the bit rate
     */
    public FskWaveform(byte[] bytes, double index, double bt) {
        if (!(bt >= MIN_BT)) {
            throw new IllegalArgumentException("a Gaussian filter with a BT of " + bt + " is narrower than 0.5");
        }
        excess = new int[8 * bytes.length + 1];
        for (int bit = 0; bit < bits(); bit++) {
            excess[bit + 1] = excess[bit] + 2 * ((bytes[bit / 8] >> (7 - bit % 8)) & 1) - 1;
        }
        cyclesPerBit = index / 2;
        sigmaBits = Math.sqrt(Math.log(2)) / (2 * Math.PI * bt);
    }

    public int bits() {
        return excess.length - 1;
    }

    /** Returns the phase in cycles at a time in bits. Before the first bit and after the last there is a plain carrier. */
    public double phase(double time) {
        int bit = (int) Math.floor(time);
        double within = time - bit;
        int level = level(bit);
        return cyclesPerBit
                * (excess[Math.clamp(bit, 0, bits())]
                        + level * within
                        + (level - level(bit - 1)) * rounding(within)
                        + (level(bit + 1) - level) * rounding(1 - within));
    }

    private int level(int bit) {
        return bit < 0 || bit >= bits() ? 0 : excess[bit + 1] - excess[bit];
    }

    private double rounding(double distanceBits) {
        double at = distanceBits / sigmaBits * STEPS_PER_SIGMA;
        int below = (int) at;
        return below >= ROUNDING.length - 1
                ? 0
                : sigmaBits * (ROUNDING[below] + (at - below) * (ROUNDING[below + 1] - ROUNDING[below]));
    }
}
