package org.chirpgate.internal.kernels;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Complex values with their real and imaginary parts in separate arrays, the layout that vector code wants. */
public record Signal(float[] re, float[] im) {
    /** Returns zeros. */
    public static Signal zeros(int length) {
        return new Signal(new float[length], new float[length]);
    }

    /** Returns ones, the window that changes nothing. */
    public static Signal ones(int length) {
        Signal out = zeros(length);
        Arrays.fill(out.re, 1);
        return out;
    }

    /** Returns values of one magnitude, with a phase in cycles for each index. */
    public static Signal polar(int length, double magnitude, IntToDoubleFunction cycles) {
        Signal out = zeros(length);
        for (int i = 0; i < length; i++) {
            double turns = cycles.applyAsDouble(i);
            double radians = 2 * Math.PI * (turns - Math.rint(turns));
            out.re[i] = (float) (magnitude * Math.cos(radians));
            out.im[i] = (float) (magnitude * Math.sin(radians));
        }
        return out;
    }

    /** Returns the conjugates, which share their real parts with these values. */
    public Signal conjugate() {
        float[] negated = new float[im.length];
        for (int i = 0; i < im.length; i++) {
            negated[i] = -im[i];
        }
        return new Signal(re, negated);
    }

    /** Returns a view with the parts exchanged, which is the conjugate turned by a quarter of a cycle. */
    public Signal swapped() {
        return new Signal(im, re);
    }

    public int length() {
        return re.length;
    }

    /** Returns the squared magnitude of one value. */
    public float power(int index) {
        return re[index] * re[index] + im[index] * im[index];
    }

    /** Returns the DFT of a signal whose length is a power of two. It is for tables, not for streams. */
    public Signal spectrum() {
        Signal out = zeros(length());
        new PlainFft(length()).forward(this, 0, out, 0);
        return out;
    }
}
