package org.chirpgate.internal.kernels;

/**
 * A radix-2 FFT that is ready at once, for tables and for sizes below a vector kernel's. Loading JTransforms for these
 * would add its start-up to every run. Safe on any thread.
 */
public final class PlainFft {
    private final int size;
    private final Signal twiddles;

    /** Prepares for a size that is a power of two, from 2. */
    public PlainFft(int size) {
        this.size = size;
        twiddles = Signal.polar(size / 2, 1, k -> -(double) k / size);
    }

    /** Writes the DFT of the values from {@code from} on. Input and output must not overlap. */
    public void forward(Signal in, int from, Signal out, int to) {
        float[] re = out.re();
        float[] im = out.im();
        int unusedBits = Integer.numberOfLeadingZeros(size) + 1;
        for (int i = 0; i < size; i++) {
            int source = from + (Integer.reverse(i) >>> unusedBits);
            re[to + i] = in.re()[source];
            im[to + i] = in.im()[source];
        }
        for (int half = 1; half < size; half *= 2) {
            for (int group = to; group < to + size; group += 2 * half) {
                butterflies(re, im, group, half);
            }
        }
    }

    private void butterflies(float[] re, float[] im, int group, int half) {
        int stride = size / (2 * half);
        for (int k = 0; k < half; k++) {
            int a = group + k;
            int b = a + half;
            float wr = twiddles.re()[k * stride];
            float wi = twiddles.im()[k * stride];
            float tr = re[b] * wr - im[b] * wi;
            float ti = re[b] * wi + im[b] * wr;
            re[b] = re[a] - tr;
            im[b] = im[a] - ti;
            re[a] += tr;
            im[a] += ti;
        }
    }
}
