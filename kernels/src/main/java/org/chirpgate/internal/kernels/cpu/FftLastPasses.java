package org.chirpgate.internal.kernels.cpu;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.chirpgate.internal.kernels.cpu.Lanes.FLOATS;
import static org.chirpgate.internal.kernels.cpu.Lanes.LANES;

import jdk.incubator.vector.FloatVector;

/** The last pass of {@link VectorFft}, which needs no twiddles and leaves the work space of {@link FftPasses}. */
final class FftLastPasses {
    private static final float HALF_ROOT_2 = (float) Math.sqrt(0.5);

    private FftLastPasses() {}

    static void radix4(float[] work, int source, float[] outRe, float[] outIm, int to, int stride) {
        for (int i = 0; i < stride; i += LANES) {
            int at = source + 2 * i;
            FloatVector ar = fromArray(FLOATS, work, at);
            FloatVector ai = fromArray(FLOATS, work, at + LANES);
            FloatVector br = fromArray(FLOATS, work, at + 2 * stride);
            FloatVector bi = fromArray(FLOATS, work, at + 2 * stride + LANES);
            FloatVector cr = fromArray(FLOATS, work, at + 4 * stride);
            FloatVector ci = fromArray(FLOATS, work, at + 4 * stride + LANES);
            FloatVector dr = fromArray(FLOATS, work, at + 6 * stride);
            FloatVector di = fromArray(FLOATS, work, at + 6 * stride + LANES);

            FloatVector sumAcr = ar.add(cr);
            FloatVector sumAci = ai.add(ci);
            FloatVector difAcr = ar.sub(cr);
            FloatVector difAci = ai.sub(ci);
            FloatVector sumBdr = br.add(dr);
            FloatVector sumBdi = bi.add(di);
            FloatVector difBdr = br.sub(dr);
            FloatVector difBdi = bi.sub(di);
            sumAcr.add(sumBdr).intoArray(outRe, to + i);
            sumAci.add(sumBdi).intoArray(outIm, to + i);
            difAcr.add(difBdi).intoArray(outRe, to + i + stride);
            difAci.sub(difBdr).intoArray(outIm, to + i + stride);
            sumAcr.sub(sumBdr).intoArray(outRe, to + i + 2 * stride);
            sumAci.sub(sumBdi).intoArray(outIm, to + i + 2 * stride);
            difAcr.sub(difBdi).intoArray(outRe, to + i + 3 * stride);
            difAci.add(difBdr).intoArray(outIm, to + i + 3 * stride);
        }
    }

    static void radix8(float[] work, int source, float[] outRe, float[] outIm, int to, int stride) {
        for (int i = 0; i < stride; i += LANES) {
            int at = source + 2 * i;
            FloatVector xr = fromArray(FLOATS, work, at);
            FloatVector xi = fromArray(FLOATS, work, at + LANES);
            FloatVector zr = fromArray(FLOATS, work, at + 8 * stride);
            FloatVector zi = fromArray(FLOATS, work, at + 8 * stride + LANES);
            FloatVector ar = xr.add(zr);
            FloatVector ai = xi.add(zi);
            FloatVector d0r = xr.sub(zr);
            FloatVector d0i = xi.sub(zi);
            xr = fromArray(FLOATS, work, at + 2 * stride);
            xi = fromArray(FLOATS, work, at + 2 * stride + LANES);
            zr = fromArray(FLOATS, work, at + 10 * stride);
            zi = fromArray(FLOATS, work, at + 10 * stride + LANES);
            FloatVector br = xr.add(zr);
            FloatVector bi = xi.add(zi);
            FloatVector d1r = xr.sub(zr);
            FloatVector d1i = xi.sub(zi);
            xr = fromArray(FLOATS, work, at + 4 * stride);
            xi = fromArray(FLOATS, work, at + 4 * stride + LANES);
            zr = fromArray(FLOATS, work, at + 12 * stride);
            zi = fromArray(FLOATS, work, at + 12 * stride + LANES);
            FloatVector cr = xr.add(zr);
            FloatVector ci = xi.add(zi);
            FloatVector d2r = xr.sub(zr);
            FloatVector d2i = xi.sub(zi);
            xr = fromArray(FLOATS, work, at + 6 * stride);
            xi = fromArray(FLOATS, work, at + 6 * stride + LANES);
            zr = fromArray(FLOATS, work, at + 14 * stride);
            zi = fromArray(FLOATS, work, at + 14 * stride + LANES);
            FloatVector dr = xr.add(zr);
            FloatVector di = xi.add(zi);
            FloatVector d3r = xr.sub(zr);
            FloatVector d3i = xi.sub(zi);

            FloatVector sumAcr = ar.add(cr);
            FloatVector sumAci = ai.add(ci);
            FloatVector difAcr = ar.sub(cr);
            FloatVector difAci = ai.sub(ci);
            FloatVector sumBdr = br.add(dr);
            FloatVector sumBdi = bi.add(di);
            FloatVector difBdr = br.sub(dr);
            FloatVector difBdi = bi.sub(di);
            sumAcr.add(sumBdr).intoArray(outRe, to + i);
            sumAci.add(sumBdi).intoArray(outIm, to + i);
            difAcr.add(difBdi).intoArray(outRe, to + i + 2 * stride);
            difAci.sub(difBdr).intoArray(outIm, to + i + 2 * stride);
            sumAcr.sub(sumBdr).intoArray(outRe, to + i + 4 * stride);
            sumAci.sub(sumBdi).intoArray(outIm, to + i + 4 * stride);
            difAcr.sub(difBdi).intoArray(outRe, to + i + 6 * stride);
            difAci.add(difBdr).intoArray(outIm, to + i + 6 * stride);

            // The odd outputs: the differences, turned by eighths of a cycle, go through the same butterfly.
            sumAcr = d0r.add(d2i);
            sumAci = d0i.sub(d2r);
            difAcr = d0r.sub(d2i);
            difAci = d0i.add(d2r);
            br = d1r.add(d1i);
            bi = d1i.sub(d1r);
            dr = d3i.sub(d3r);
            FloatVector minusDi = d3r.add(d3i);
            sumBdr = br.add(dr).mul(HALF_ROOT_2);
            sumBdi = bi.sub(minusDi).mul(HALF_ROOT_2);
            difBdr = br.sub(dr).mul(HALF_ROOT_2);
            difBdi = bi.add(minusDi).mul(HALF_ROOT_2);
            sumAcr.add(sumBdr).intoArray(outRe, to + i + stride);
            sumAci.add(sumBdi).intoArray(outIm, to + i + stride);
            difAcr.add(difBdi).intoArray(outRe, to + i + 3 * stride);
            difAci.sub(difBdr).intoArray(outIm, to + i + 3 * stride);
            sumAcr.sub(sumBdr).intoArray(outRe, to + i + 5 * stride);
            sumAci.sub(sumBdi).intoArray(outIm, to + i + 5 * stride);
            difAcr.sub(difBdi).intoArray(outRe, to + i + 7 * stride);
            difAci.add(difBdr).intoArray(outIm, to + i + 7 * stride);
        }
    }
}
