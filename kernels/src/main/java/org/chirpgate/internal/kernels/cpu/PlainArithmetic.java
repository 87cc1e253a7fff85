package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.chirpgate.internal.kernels.Cycles;
import org.chirpgate.internal.kernels.Encoding;
import org.chirpgate.internal.kernels.PlainFft;
import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.kernels.Signal;
import org.jspecify.annotations.Nullable;

/** Every operation as a plain loop. */
class PlainArithmetic implements Arithmetic {
    private static final VarHandle FLOATS =
            MethodHandles.byteArrayViewVarHandle(float[].class, ByteOrder.LITTLE_ENDIAN);

    private final @Nullable PlainFft[] ffts = new PlainFft[Integer.SIZE];
    private Aligned windowed = Aligned.zeros(0);
    private Signal spectra = Signal.zeros(0);

    @Override
    public int lanes() {
        return 1;
    }

    @Override
    public void convert(Encoding encoding, byte[] bytes, int offset, float gain, Signal out, int to, int count) {
        int size = encoding.bytesPerSample();
        float scale = gain / encoding.fullScale();
        for (int i = 0; i < count; i++) {
            out.re()[to + i] = component(encoding, bytes, offset + i * size, scale);
            out.im()[to + i] = component(encoding, bytes, offset + i * size + size / 2, scale);
        }
    }

    private static float component(Encoding encoding, byte[] bytes, int at, float scale) {
        float value = scale
                * switch (encoding) {
                    case U8 -> (bytes[at] & 0xFF) - encoding.zero();
                    case S8 -> bytes[at];
                    case S16 -> (bytes[at] & 0xFF) | (bytes[at + 1] << 8);
                    case F32 -> (float) FLOATS.get(bytes, at);
                };
        return Math.abs(value) <= Encoding.FLOAT_LIMIT ? value : 0;
    }

    @Override
    public void fft(int size, Signal in, int from, Aligned window, Signal out, int to) {
        multiply(in, from, window, windowed(size).signal(), ORIGIN, size);
        transform(size, windowed.signal(), ORIGIN, out, to);
    }

    @Override
    public void mixedFft(int size, Signal in, int from, double phase, double step, float gain, Signal out, int to) {
        float[] re = windowed(size).re();
        float[] im = windowed.im();
        double turnRe = Cycles.cos(step);
        double turnIm = Cycles.sin(step);
        double mixerRe = gain * Cycles.cos(phase);
        double mixerIm = gain * Cycles.sin(phase);
        for (int i = 0; i < size; i++) {
            float inRe = in.re()[from + i];
            float inIm = in.im()[from + i];
            re[ORIGIN + i] = (float) (inRe * mixerRe - inIm * mixerIm);
            im[ORIGIN + i] = (float) (inRe * mixerIm + inIm * mixerRe);
            double next = mixerRe * turnRe - mixerIm * turnIm;
            mixerIm = mixerRe * turnIm + mixerIm * turnRe;
            mixerRe = next;
        }
        transform(size, windowed.signal(), ORIGIN, out, to);
    }

    private Aligned windowed(int size) {
        if (windowed.length() < size) {
            windowed = Aligned.zeros(size);
        }
        return windowed;
    }

    @Override
    public void dechirp(int sf, Signal in, int from, int count, float[] powers) {
        if (spectra.length() < count) {
            spectra = Signal.zeros(count);
        }
        for (int at = 0; at < count; at += 1 << sf) {
            fft(1 << sf, in, from + at, ChirpTables.DECHIRP.of(sf), spectra, at);
        }
        power(spectra, 0, count, powers, ORIGIN);
    }

    @Override
    public void interpolate(Signal in, int from, BandMatrix matrix, Signal out, int to) {
        for (int group = 0; group < matrix.inputs().length; group++) {
            float re = 0;
            float im = 0;
            for (int i = 0; i < matrix.span(); i++) {
                float weight = matrix.weights()[matrix.rows()[group] + i];
                re += weight * in.re()[from + matrix.inputs()[group] + i];
                im += weight * in.im()[from + matrix.inputs()[group] + i];
            }
            out.re()[to + matrix.outputs()[group]] = re;
            out.im()[to + matrix.outputs()[group]] = im;
        }
    }

    @Override
    public void power(Signal in, int from, int count, float[] powers, int to) {
        for (int i = 0; i < count; i++) {
            powers[to + i] = in.power(from + i);
        }
    }

    /** Writes the DFT of some values. */
    void transform(int size, Signal in, int from, Signal out, int to) {
        int order = Integer.numberOfTrailingZeros(size);
        PlainFft fft = ffts[order];
        if (fft == null) {
            fft = new PlainFft(size);
            ffts[order] = fft;
        }
        fft.forward(in, from, out, to);
    }

    @Override
    public void oscillate(double phase, double step, double curve, Aligned out, int count) {
        // Two rotations in double precision stay far more accurate than the floats that they fill.
        double re = Cycles.cos(phase);
        double im = Cycles.sin(phase);
        double stepRe = Cycles.cos(step + curve);
        double stepIm = Cycles.sin(step + curve);
        double curveRe = Cycles.cos(2 * curve);
        double curveIm = Cycles.sin(2 * curve);
        for (int i = 0; i < count; i++) {
            out.re()[ORIGIN + i] = (float) re;
            out.im()[ORIGIN + i] = (float) im;
            double nextRe = re * stepRe - im * stepIm;
            im = re * stepIm + im * stepRe;
            re = nextRe;
            double nextStepRe = stepRe * curveRe - stepIm * curveIm;
            stepIm = stepRe * curveIm + stepIm * curveRe;
            stepRe = nextStepRe;
        }
    }

    @Override
    public void multiply(Signal in, int from, Aligned factors, Signal out, int to, int count) {
        multiply(in, from, factors, out, to, 0, count);
    }

    /** Multiplies the values from {@code first} to before {@code end}. */
    static void multiply(Signal in, int from, Aligned factors, Signal out, int to, int first, int end) {
        for (int i = first; i < end; i++) {
            float re = in.re()[from + i];
            float im = in.im()[from + i];
            out.re()[to + i] = re * factors.re()[ORIGIN + i] - im * factors.im()[ORIGIN + i];
            out.im()[to + i] = re * factors.im()[ORIGIN + i] + im * factors.re()[ORIGIN + i];
        }
    }

    @Override
    public float fold(Signal in, int from, Aligned gains, double phase, Aligned out, int half) {
        float cos = (float) Cycles.cos(phase);
        float sin = (float) Cycles.sin(phase);
        float[] re = in.re();
        float[] im = in.im();
        for (int low = 0, high = half; low < half; low++, high++) {
            float highRe = re[from + high] * gains.re()[ORIGIN + high] - im[from + high] * gains.im()[ORIGIN + high];
            float highIm = re[from + high] * gains.im()[ORIGIN + high] + im[from + high] * gains.re()[ORIGIN + high];
            float lowRe = re[from + low] * gains.re()[ORIGIN + low] - im[from + low] * gains.im()[ORIGIN + low];
            float lowIm = re[from + low] * gains.im()[ORIGIN + low] + im[from + low] * gains.re()[ORIGIN + low];
            out.re()[ORIGIN + low] = lowRe + highRe * cos - highIm * sin;
            out.im()[ORIGIN + low] = lowIm + highRe * sin + highIm * cos;
        }
        return energy(out.signal(), ORIGIN, half);
    }

    @Override
    public void decimate(Signal in, int from, float[] gains, Aligned out, int half) {
        for (int low = 0, high = half; low < half; low++, high++) {
            out.re()[ORIGIN + low] =
                    in.re()[from + low] * gains[ORIGIN + low] + in.re()[from + high] * gains[ORIGIN + high];
            out.im()[ORIGIN + low] =
                    in.im()[from + low] * gains[ORIGIN + low] + in.im()[from + high] * gains[ORIGIN + high];
        }
    }

    @Override
    public void turn(Signal in, int from, double phase, boolean alternate, Signal out, int to, int count) {
        float cos = (float) Cycles.cos(phase);
        float sin = (float) Cycles.sin(phase);
        for (int i = 0; i < count; i++) {
            float sign = alternate && (i & 1) == 1 ? -1 : 1;
            float re = sign * in.re()[from + i];
            float im = sign * in.im()[from + i];
            out.re()[to + i] = re * cos - im * sin;
            out.im()[to + i] = re * sin + im * cos;
        }
    }

    @Override
    public void subtract(Signal in, int from, float amplitude, Signal out, int to, int count) {
        for (int i = 0; i < count; i++) {
            out.re()[to + i] -= amplitude * in.re()[from + i];
            out.im()[to + i] -= amplitude * in.im()[from + i];
        }
    }

    @Override
    public void subtractRamp(Signal in, int from, float[] gain, Signal out, int to, int count) {
        subtractRamp(in, from, gain, out, to, 0, count);
    }

    /** Does a part of that, from one index to before another. */
    static void subtractRamp(Signal in, int from, float[] gain, Signal out, int to, int first, int end) {
        float[] re = in.re();
        float[] im = in.im();
        for (int i = first; i < end; i++) {
            float gainRe = gain[0] + i * gain[2];
            float gainIm = gain[1] + i * gain[3];
            out.re()[to + i] -= gainRe * re[from + i] - gainIm * im[from + i];
            out.im()[to + i] -= gainRe * im[from + i] + gainIm * re[from + i];
        }
    }

    @Override
    public void moments(Signal samples, int at, Signal chirp, int from, int count, float[] moments) {
        Arrays.fill(moments, 0);
        addMoments(samples, at, chirp, from, 0, count, moments);
    }

    /** Adds to those sums the samples from an index on. */
    static void addMoments(Signal samples, int at, Signal chirp, int from, int first, int count, float[] moments) {
        for (int i = first; i < count; i++) {
            float x = samples.re()[at + i];
            float y = samples.im()[at + i];
            float re = x * chirp.re()[from + i] + y * chirp.im()[from + i];
            float im = y * chirp.re()[from + i] - x * chirp.im()[from + i];
            float distance = i - (count - 1) / 2f;
            moments[0] += re;
            moments[1] += im;
            moments[2] += re * distance;
            moments[3] += im * distance;
            moments[4] += x * x + y * y;
        }
    }

    @Override
    public float energy(Signal in, int from, int count) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += in.power(from + i);
        }
        return (float) sum;
    }

    @Override
    public float peakPower(Signal in, int from, int count) {
        float peak = 0;
        for (int i = 0; i < count; i++) {
            peak = Math.max(peak, in.power(from + i));
        }
        return peak;
    }

    @Override
    public int nextAbove(Signal in, int from, int end, float power) {
        int at = from;
        while (at < end && in.power(at) <= power) {
            at++;
        }
        return at;
    }

    @Override
    public boolean vote(float[] powers, int from, float scale, int[] tally, int slot, int half) {
        int any = 0;
        for (int i = 0; i < half; i++) {
            int votes = Search.vote(scale * powers[from + half + i], 2 * half) << Short.SIZE
                    | Search.vote(scale * powers[from + i], 2 * half);
            tally[ORIGIN + i] += votes - tally[slot + i];
            tally[slot + i] = votes;
            any |= tally[ORIGIN + i];
        }
        return (any & Tally.ABOVE) != 0;
    }
}
