package org.chirpgate.internal.kernels.cpu;

import java.util.HashMap;
import java.util.Map;
import org.chirpgate.internal.kernels.Signal;
import org.jtransforms.fft.FloatFFT_1D;
import org.jtransforms.utils.CommonUtils;

/** Plain loops with the FFT of JTransforms: the oracle for the other back ends. */
final class ReferenceArithmetic extends PlainArithmetic {
    static {
        // The receiver has its own threads, and JTransforms' pool would keep the JVM alive.
        CommonUtils.setThreadsBeginN_1D_FFT_2Threads(Long.MAX_VALUE);
        CommonUtils.setThreadsBeginN_1D_FFT_4Threads(Long.MAX_VALUE);
    }

    private record Plan(FloatFFT_1D fft, float[] interleaved) {}

    private final Map<Integer, Plan> plans = new HashMap<>();

    @Override
    void transform(int size, Signal in, int from, Signal out, int to) {
        Plan plan = plans.computeIfAbsent(size, n -> new Plan(new FloatFFT_1D(n), new float[2 * n]));
        float[] data = plan.interleaved();
        for (int i = 0; i < size; i++) {
            data[2 * i] = in.re()[from + i];
            data[2 * i + 1] = in.im()[from + i];
        }
        plan.fft().complexForward(data);
        for (int i = 0; i < size; i++) {
            out.re()[to + i] = data[2 * i];
            out.im()[to + i] = data[2 * i + 1];
        }
    }
}
