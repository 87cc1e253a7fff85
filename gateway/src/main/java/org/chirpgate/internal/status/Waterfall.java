package org.chirpgate.internal.status;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.kernels.Encoding;
import org.chirpgate.internal.kernels.PlainFft;
import org.chirpgate.internal.kernels.Signal;

/**
 * The latest spectra of one radio, lowest frequency first. A level is an unsigned byte that counts from just below the
 * noise floor, so that any gain and any scale of floats give the same picture. For one thread.
 */
final class Waterfall {
    static final int BINS = 512;
    static final int ROWS = 320;
    static final double ROW_SECONDS = 0.025;
    static final int LEVELS_PER_DB = 6;
    static final int FLOOR_LEVEL = 24;

    /** How far the floor moves to each row's own; slow, so that a strong frame does not darken the rest. */
    private static final double FLOOR_STEP = 0.05;

    private final PlainFft fft = new PlainFft(BINS);
    private final float[] window = new float[BINS];
    private final Signal samples = Signal.zeros(BINS);
    private final Signal spectrum = Signal.zeros(BINS);
    private final double[] power = new double[BINS];
    private final double[] sorted = new double[BINS];
    private final byte[] levels = new byte[ROWS * BINS];
    private double floorDb = Double.NaN;
    private long rows;

    Waterfall() {
        for (int i = 0; i < BINS; i++) {
            window[i] = (float) (1 - Math.cos(2 * Math.PI * i / BINS));
        }
    }

    /** Adds the mean spectrum of an excerpt as a row. */
    void add(SampleFormat format, ByteBuffer excerpt) {
        Arrays.fill(power, 0);
        while (excerpt.remaining() >= BINS * format.bytesPerSample()) {
            for (int i = 0; i < BINS; i++) {
                samples.re()[i] = window[i] * component(format, excerpt);
                samples.im()[i] = window[i] * component(format, excerpt);
            }
            fft.forward(samples, 0, spectrum, 0);
            for (int i = 0; i < BINS; i++) {
                double re = spectrum.re()[i];
                double im = spectrum.im()[i];
                power[(i + BINS / 2) % BINS] += re * re + im * im;
            }
        }
        System.arraycopy(power, 0, sorted, 0, BINS);
        Arrays.sort(sorted);
        double rowFloorDb = 10 * Math.log10(sorted[BINS / 3]);
        if (Double.isFinite(rowFloorDb)) {
            floorDb = Double.isNaN(floorDb) ? rowFloorDb : floorDb + FLOOR_STEP * (rowFloorDb - floorDb);
        }
        int at = (int) (rows++ % ROWS) * BINS;
        for (int i = 0; i < BINS; i++) {
            double level = FLOOR_LEVEL + LEVELS_PER_DB * (10 * Math.log10(power[i]) - floorDb);
            levels[at + i] = (byte) Math.clamp(Math.round(level), 0, 255);
        }
    }

    /** Returns how many rows were ever added. */
    long rows() {
        return rows;
    }

    /** Returns the kept rows that came after the first {@code seen}, oldest first. */
    byte[] since(long seen) {
        int count = (int) (rows - Math.clamp(seen, Math.max(0, rows - ROWS), rows));
        byte[] out = new byte[count * BINS];
        for (int i = 0; i < count; i++) {
            System.arraycopy(levels, (int) ((rows - count + i) % ROWS) * BINS, out, i * BINS, BINS);
        }
        return out;
    }

    private static float component(SampleFormat format, ByteBuffer bytes) {
        return switch (format) {
            case CU8 -> (bytes.get() & 0xFF) - Encoding.U8.zero();
            case CS8 -> bytes.get();
            case CS16 -> bytes.getShort();
            case CF32 -> bytes.getFloat();
        };
    }
}
