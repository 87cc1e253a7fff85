package org.chirpgate.internal.kernels.cpu;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;
import static org.chirpgate.internal.kernels.cpu.FftPasses.GROUP;
import static org.chirpgate.internal.kernels.cpu.Lanes.FLOATS;
import static org.chirpgate.internal.kernels.cpu.Lanes.LANES;
import static org.chirpgate.internal.kernels.cpu.Lanes.bounded;

import jdk.incubator.vector.FloatVector;

/** The last pass of {@link VectorFft}, which needs no twiddles. It leaves the work space, and takes each group from where {@code order} says. Given no room for imaginary parts, it writes powers. */
final class FftLastPasses {
    private static final float HALF_ROOT_2 = (float) Math.sqrt(0.5);

    private FftLastPasses() {}

    static void radix4(float[] work, int[] order, float[] outRe, float[] outIm, int first, int count, int stride) {
        boolean powers = outIm.length == 0;
        for (int i = 0; i < count / 4; i += LANES) {
            int at = bounded(ORIGIN + order[i / GROUP] + 2 * (i & (GROUP - 1)));
            int to = first + 4 * i - 3 * (i & (stride - 1));
            FloatVector ar = fromArray(FLOATS, work, at), ai = fromArray(FLOATS, work, at + LANES);
            FloatVector br = fromArray(FLOATS, work, at + 2 * GROUP);
            FloatVector bi = fromArray(FLOATS, work, at + 2 * GROUP + LANES);
            FloatVector cr = fromArray(FLOATS, work, at + 4 * GROUP);
            FloatVector ci = fromArray(FLOATS, work, at + 4 * GROUP + LANES);
            FloatVector dr = fromArray(FLOATS, work, at + 6 * GROUP);
            FloatVector di = fromArray(FLOATS, work, at + 6 * GROUP + LANES);

            FloatVector sumAcr = ar.add(cr), sumAci = ai.add(ci);
            FloatVector difAcr = ar.sub(cr), difAci = ai.sub(ci);
            FloatVector sumBdr = br.add(dr), sumBdi = bi.add(di);
            FloatVector difBdr = br.sub(dr), difBdi = bi.sub(di);
            FloatVector y0r = sumAcr.add(sumBdr), y0i = sumAci.add(sumBdi);
            FloatVector y1r = difAcr.add(difBdi), y1i = difAci.sub(difBdr);
            FloatVector y2r = sumAcr.sub(sumBdr), y2i = sumAci.sub(sumBdi);
            FloatVector y3r = difAcr.sub(difBdi), y3i = difAci.add(difBdr);
            if (powers) {
                y0r.fma(y0r, y0i.mul(y0i)).intoArray(outRe, bounded(to));
                y1r.fma(y1r, y1i.mul(y1i)).intoArray(outRe, bounded(to + stride));
                y2r.fma(y2r, y2i.mul(y2i)).intoArray(outRe, bounded(to + 2 * stride));
                y3r.fma(y3r, y3i.mul(y3i)).intoArray(outRe, bounded(to + 3 * stride));
            } else {
                y0r.intoArray(outRe, bounded(to));
                y0i.intoArray(outIm, bounded(to));
                y1r.intoArray(outRe, bounded(to + stride));
                y1i.intoArray(outIm, bounded(to + stride));
                y2r.intoArray(outRe, bounded(to + 2 * stride));
                y2i.intoArray(outIm, bounded(to + 2 * stride));
                y3r.intoArray(outRe, bounded(to + 3 * stride));
                y3i.intoArray(outIm, bounded(to + 3 * stride));
            }
        }
    }

    static void radix8(float[] work, int[] order, float[] outRe, float[] outIm, int first, int count, int stride) {
        boolean powers = outIm.length == 0;
        for (int i = 0; i < count / 8; i += LANES) {
            int at = bounded(ORIGIN + order[i / GROUP] + 2 * (i & (GROUP - 1)));
            int to = first + 8 * i - 7 * (i & (stride - 1));
            FloatVector xr = fromArray(FLOATS, work, at), xi = fromArray(FLOATS, work, at + LANES);
            FloatVector zr = fromArray(FLOATS, work, at + 8 * GROUP);
            FloatVector zi = fromArray(FLOATS, work, at + 8 * GROUP + LANES);
            FloatVector ar = xr.add(zr), ai = xi.add(zi);
            FloatVector d0r = xr.sub(zr), d0i = xi.sub(zi);
            xr = fromArray(FLOATS, work, at + 2 * GROUP);
            xi = fromArray(FLOATS, work, at + 2 * GROUP + LANES);
            zr = fromArray(FLOATS, work, at + 10 * GROUP);
            zi = fromArray(FLOATS, work, at + 10 * GROUP + LANES);
            FloatVector br = xr.add(zr), bi = xi.add(zi);
            FloatVector d1r = xr.sub(zr), d1i = xi.sub(zi);
            xr = fromArray(FLOATS, work, at + 4 * GROUP);
            xi = fromArray(FLOATS, work, at + 4 * GROUP + LANES);
            zr = fromArray(FLOATS, work, at + 12 * GROUP);
            zi = fromArray(FLOATS, work, at + 12 * GROUP + LANES);
            FloatVector cr = xr.add(zr), ci = xi.add(zi);
            FloatVector d2r = xr.sub(zr), d2i = xi.sub(zi);
            xr = fromArray(FLOATS, work, at + 6 * GROUP);
            xi = fromArray(FLOATS, work, at + 6 * GROUP + LANES);
            zr = fromArray(FLOATS, work, at + 14 * GROUP);
            zi = fromArray(FLOATS, work, at + 14 * GROUP + LANES);
            FloatVector dr = xr.add(zr), di = xi.add(zi);
            FloatVector d3r = xr.sub(zr), d3i = xi.sub(zi);

            FloatVector sumAcr = ar.add(cr), sumAci = ai.add(ci);
            FloatVector difAcr = ar.sub(cr), difAci = ai.sub(ci);
            FloatVector sumBdr = br.add(dr), sumBdi = bi.add(di);
            FloatVector difBdr = br.sub(dr), difBdi = bi.sub(di);
            FloatVector y0r = sumAcr.add(sumBdr), y0i = sumAci.add(sumBdi);
            FloatVector y1r = difAcr.add(difBdi), y1i = difAci.sub(difBdr);
            FloatVector y2r = sumAcr.sub(sumBdr), y2i = sumAci.sub(sumBdi);
            FloatVector y3r = difAcr.sub(difBdi), y3i = difAci.add(difBdr);
            if (powers) {
                y0r.fma(y0r, y0i.mul(y0i)).intoArray(outRe, bounded(to));
                y1r.fma(y1r, y1i.mul(y1i)).intoArray(outRe, bounded(to + 2 * stride));
                y2r.fma(y2r, y2i.mul(y2i)).intoArray(outRe, bounded(to + 4 * stride));
                y3r.fma(y3r, y3i.mul(y3i)).intoArray(outRe, bounded(to + 6 * stride));
            } else {
                y0r.intoArray(outRe, bounded(to));
                y0i.intoArray(outIm, bounded(to));
                y1r.intoArray(outRe, bounded(to + 2 * stride));
                y1i.intoArray(outIm, bounded(to + 2 * stride));
                y2r.intoArray(outRe, bounded(to + 4 * stride));
                y2i.intoArray(outIm, bounded(to + 4 * stride));
                y3r.intoArray(outRe, bounded(to + 6 * stride));
                y3i.intoArray(outIm, bounded(to + 6 * stride));
            }

            // The odd outputs: the differences, turned by eighths of a cycle, go through the same butterfly.
            sumAcr = d0r.add(d2i);
            sumAci = d0i.sub(d2r);
            difAcr = d0r.sub(d2i);
            difAci = d0i.add(d2r);
            FloatVector turnedBr = d1r.add(d1i), turnedBi = d1i.sub(d1r);
            FloatVector turnedDr = d3i.sub(d3r), minusDi = d3r.add(d3i);

            sumBdr = turnedBr.add(turnedDr).mul(HALF_ROOT_2);
            sumBdi = turnedBi.sub(minusDi).mul(HALF_ROOT_2);
            difBdr = turnedBr.sub(turnedDr).mul(HALF_ROOT_2);
            difBdi = turnedBi.add(minusDi).mul(HALF_ROOT_2);
            y0r = sumAcr.add(sumBdr);
            y0i = sumAci.add(sumBdi);
            y1r = difAcr.add(difBdi);
            y1i = difAci.sub(difBdr);
            y2r = sumAcr.sub(sumBdr);
            y2i = sumAci.sub(sumBdi);
            y3r = difAcr.sub(difBdi);
            y3i = difAci.add(difBdr);
            if (powers) {
                y0r.fma(y0r, y0i.mul(y0i)).intoArray(outRe, bounded(to + stride));
                y1r.fma(y1r, y1i.mul(y1i)).intoArray(outRe, bounded(to + 3 * stride));
                y2r.fma(y2r, y2i.mul(y2i)).intoArray(outRe, bounded(to + 5 * stride));
                y3r.fma(y3r, y3i.mul(y3i)).intoArray(outRe, bounded(to + 7 * stride));
            } else {
                y0r.intoArray(outRe, bounded(to + stride));
                y0i.intoArray(outIm, bounded(to + stride));
                y1r.intoArray(outRe, bounded(to + 3 * stride));
                y1i.intoArray(outIm, bounded(to + 3 * stride));
                y2r.intoArray(outRe, bounded(to + 5 * stride));
                y2i.intoArray(outIm, bounded(to + 5 * stride));
                y3r.intoArray(outRe, bounded(to + 7 * stride));
                y3i.intoArray(outIm, bounded(to + 7 * stride));
            }
        }
    }
}
