package org.chirpgate.internal.kernels.cpu;

import org.chirpgate.internal.kernels.Signal;

/** One thread's room for values between two kernels, with the swapped view of it that inverse transforms need. */
record Scratch(Aligned aligned, Signal swapped) {
    static Scratch of(int length) {
        Aligned aligned = Aligned.zeros(length);
        return new Scratch(aligned, aligned.signal().swapped());
    }

    Signal signal() {
        return aligned.signal();
    }
}
