package org.chirpgate.internal.kernels;

/** The LoRa chirp in continuous time. Time is in chips and phase in cycles. */
public final class Chirp {
    private Chirp() {}

    /**
     * Returns the phase of an upchirp of {@code chips} chips with a given shift, {@code t} chips after its start. It
     * starts and ends on a whole number of cycles. A downchirp has the opposite phase.
     */
    public static double phase(int chips, int shift, double t) {
        return t * (t / 2 + shift) / chips - t / 2 - Math.max(0, t - (chips - shift));
    }
}
