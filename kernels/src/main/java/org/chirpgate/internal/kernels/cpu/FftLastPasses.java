package org.chirpgate.internal.kernels.cpu;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.chirpgate.internal.kernels.cpu.FftPasses.GROUP;
import static org.chirpgate.internal.kernels.cpu.Lanes.FLOATS;
import static org.chirpgate.internal.kernels.cpu.Lanes.LANES;
import static org.chirpgate.internal.kernels.cpu.Lanes.bounded;

import jdk.incubator.vector.FloatVector;

/** The last pass of {@link VectorFft}, which needs no twiddles. It leaves the work space of {@link FftPasses}, and puts each group where {@code order} says. */
final class FftLastPasses {
    private static final float HALF_ROOT_2 = (float) Math.sqrt(0.5);

    private FftLastPasses() {}

    static void radix4(float[] work, int source, int[] order, float[] outRe, float[] outIm, int first, int stride) {
        for (int i = 0; i < stride; i += LANES) {
            int at = bounded(source + 2 * (4 * (i & -GROUP) + (i & (GROUP - 1))));
            int to = first + order[i / GROUP] + (i & (GROUP - 1));
            FloatVector ar = fromArray(FLOATS, work, at);
            FloatVector ai = fromArray(FLOATS, work, at + LANES);
            FloatVector br = fromArray(FLOATS, work, at + 2 * GROUP);
            FloatVector bi = fromArray(FLOATS, work, at + 2 * GROUP + LANES);
            FloatVector cr = fromArray(FLOATS, work, at + 4 * GROUP);
            FloatVector ci = fromArray(FLOATS, work, at + 4 * GROUP + LANES);
            FloatVector dr = fromArray(FLOATS, work, at + 6 * GROUP);
            FloatVector di = fromArray(FLOATS, work, at + 6 * GROUP + LANES);

            FloatVector sumAcr = ar.add(cr);
            FloatVector sumAci = ai.add(ci);
            FloatVector difAcr = ar.sub(cr);
            FloatVector difAci = ai.sub(ci);
            FloatVector sumBdr = br.add(dr);
            FloatVector sumBdi = bi.add(di);
            FloatVector difBdr = br.sub(dr);
            FloatVector difBdi = bi.sub(di);
            sumAcr.add(sumBdr).intoArray(outRe, to);
            sumAci.add(sumBdi).intoArray(outIm, to);
            difAcr.add(difBdi).intoArray(outRe, to + stride);
            difAci.sub(difBdr).intoArray(outIm, to + stride);
            sumAcr.sub(sumBdr).intoArray(outRe, to + 2 * stride);
            sumAci.sub(sumBdi).intoArray(outIm, to + 2 * stride);
            difAcr.sub(difBdi).intoArray(outRe, to + 3 * stride);
            difAci.add(difBdr).intoArray(outIm, to + 3 * stride);
        }
    }

    static void radix8(float[] work, int source, int[] order, float[] outRe, float[] outIm, int first, int stride) {
        for (int i = 0; i < stride; i += LANES) {
            int at = bounded(source + 2 * (8 * (i & -GROUP) + (i & (GROUP - 1))));
            int to = first + order[i / GROUP] + (i & (GROUP - 1));
            FloatVector xr = fromArray(FLOATS, work, at);
            FloatVector xi = fromArray(FLOATS, work, at + LANES);
            FloatVector zr = fromArray(FLOATS, work, at + 8 * GROUP);
            FloatVector zi = fromArray(FLOATS, work, at + 8 * GROUP + LANES);
            FloatVector ar = xr.add(zr);
            FloatVector ai = xi.add(zi);
            FloatVector d0r = xr.sub(zr);
            FloatVector d0i = xi.sub(zi);
            xr = fromArray(FLOATS, work, at + 2 * GROUP);
            xi = fromArray(FLOATS, work, at + 2 * GROUP + LANES);
            zr = fromArray(FLOATS, work, at + 10 * GROUP);
            zi = fromArray(FLOATS, work, at + 10 * GROUP + LANES);
            FloatVector br = xr.add(zr);
            FloatVector bi = xi.add(zi);
            FloatVector d1r = xr.sub(zr);
            FloatVector d1i = xi.sub(zi);
            xr = fromArray(FLOATS, work, at + 4 * GROUP);
            xi = fromArray(FLOATS, work, at + 4 * GROUP + LANES);
            zr = fromArray(FLOATS, work, at + 12 * GROUP);
            zi = fromArray(FLOATS, work, at + 12 * GROUP + LANES);
            FloatVector cr = xr.add(zr);
            FloatVector ci = xi.add(zi);
            FloatVector d2r = xr.sub(zr);
            FloatVector d2i = xi.sub(zi);
            xr = fromArray(FLOATS, work, at + 6 * GROUP);
            xi = fromArray(FLOATS, work, at + 6 * GROUP + LANES);
            zr = fromArray(FLOATS, work, at + 14 * GROUP);
            zi = fromArray(FLOATS, work, at + 14 * GROUP + LANES);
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
            sumAcr.add(sumBdr).intoArray(outRe, to);
            sumAci.add(sumBdi).intoArray(outIm, to);
            difAcr.add(difBdi).intoArray(outRe, to + 2 * stride);
            difAci.sub(difBdr).intoArray(outIm, to + 2 * stride);
            sumAcr.sub(sumBdr).intoArray(outRe, to + 4 * stride);
            sumAci.sub(sumBdi).intoArray(outIm, to + 4 * stride);
            difAcr.sub(difBdi).intoArray(outRe, to + 6 * stride);
            difAci.add(difBdr).intoArray(outIm, to + 6 * stride);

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
            sumAcr.add(sumBdr).intoArray(outRe, to + stride);
            sumAci.add(sumBdi).intoArray(outIm, to + stride);
            difAcr.add(difBdi).intoArray(outRe, to + 3 * stride);
            difAci.sub(difBdr).intoArray(outIm, to + 3 * stride);
            sumAcr.sub(sumBdr).intoArray(outRe, to + 5 * stride);
            sumAci.sub(sumBdi).intoArray(outIm, to + 5 * stride);
            difAcr.sub(difBdi).intoArray(outRe, to + 7 * stride);
            difAci.add(difBdr).intoArray(outIm, to + 7 * stride);
        }
    }
}
