package org.chirpgate.internal.simulate;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.kernels.Interleaving;

/** Antennas on one clock, each with an {@link Air} of its own. */
public record AntennaArray(List<Air> antennas) {
    /** Returns antennas whose noise, phases and fades are independent. The first has the air of the seed itself. */
    public static AntennaArray of(int antennas, long seed, LongFunction<Air> air) {
        LongStream others = new SplittableRandom(seed).longs(antennas - 1L);
        return new AntennaArray(
                LongStream.concat(LongStream.of(seed), others).mapToObj(air).toList());
    }

    /** Returns the next samples, one of each antenna in turn, in a buffer that is ready to be read. */
    public ByteBuffer next(int samples, SampleFormat format) {
        Interleaving layout = new Interleaving(antennas.size(), format.bytesPerSample());
        ByteBuffer all = ByteBuffer.allocate(samples * antennas.size() * format.bytesPerSample());
        for (int antenna = 0; antenna < antennas.size(); antenna++) {
            layout.insert(antennas.get(antenna).next(samples, format), antenna, all, samples);
        }
        return all.order(ByteOrder.LITTLE_ENDIAN);
    }
}
