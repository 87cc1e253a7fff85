package org.chirpgate.internal.simulate;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.chirpgate.SampleFormat;

/** Antennas on one clock, each with an {@link Air} of its own. */
public record AntennaArray(List<Air> antennas) {
    /** Returns the next samples, one of each antenna in turn, in a buffer that is ready to be read. */
    public ByteBuffer next(int samples, SampleFormat format) {
        if (antennas.size() == 1) {
            return antennas.getFirst().next(samples, format);
        }
        int size = format.bytesPerSample();
        ByteBuffer out = ByteBuffer.allocate(samples * antennas.size() * size).order(ByteOrder.LITTLE_ENDIAN);
        for (int antenna = 0; antenna < antennas.size(); antenna++) {
            ByteBuffer own = antennas.get(antenna).next(samples, format);
            for (int i = 0; i < samples; i++) {
                out.put((i * antennas.size() + antenna) * size, own, i * size, size);
            }
        }
        return out;
    }
}
