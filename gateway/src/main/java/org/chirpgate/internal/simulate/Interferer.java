package org.chirpgate.internal.simulate;

/** One burst from another user of the band. */
public sealed interface Interferer {
    /** Levels are set against the noise in this bandwidth, so that they mean the same at every sample rate. */
    double REFERENCE_HZ = 125e3;

    double startSeconds();

    /** Returns the length. */
    double seconds();

    /** Returns the burst's power over the noise's, both within {@link #REFERENCE_HZ}. */
    double levelDb();

    /** Returns the amplitude over that of the noise in a whole band. */
    double overNoise(double rateHz);

    /** Random bits in two-level FSK with a continuous phase, {@code deviationHz} above and below {@code freqHz}. */
    record Fsk(double startSeconds, double seconds, double levelDb, double freqHz, double bitRate, double deviationHz)
            implements Interferer {
        public Fsk {
            check(startSeconds, seconds, levelDb);
            require(Double.isFinite(freqHz), "frequency is not a number");
            require(bitRate > 0 && Double.isFinite(bitRate), "bit rate is not above 0");
            require(deviationHz >= 0 && Double.isFinite(deviationHz), "deviation is not 0 or more");
        }

        @Override
        public double overNoise(double rateHz) {
            return Math.sqrt(Math.pow(10, levelDb / 10) * REFERENCE_HZ / rateHz);
        }
    }

    /** White noise across the radio's whole band, as from a spark. */
    record Noise(double startSeconds, double seconds, double levelDb) implements Interferer {
        public Noise {
            check(startSeconds, seconds, levelDb);
        }

        @Override
        public double overNoise(double rateHz) {
            return Math.pow(10, levelDb / 20);
        }
    }

    private static void check(double startSeconds, double seconds, double levelDb) {
        require(Double.isFinite(startSeconds), "start is not a number");
        require(seconds > 0, "length is not above 0");
        require(Double.isFinite(levelDb), "level is not a number");
    }

    private static void require(boolean condition, String problem) {
        if (!condition) {
            throw new IllegalArgumentException("a burst's " + problem);
        }
    }
}
