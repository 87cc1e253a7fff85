package org.chirpgate.internal.radio;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.Map;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.recording.SampleType;

/** Measures a stream's level from a few samples of each block. */
public final class LevelMeter {
    /** Of a block's 8192 to 32768. A prime, so that the step falls in with no tone and no order of antennas. */
    private static final int SAMPLES_A_BLOCK = 61;

    /** The outermost step or two of an 8-bit converter. */
    private static final double CLIPPED = 0.99;

    /** Rounding adds a twelfth of a step squared to each component, which at this deviation costs 1 dB. */
    private static final double LEAST_STEPS = 0.63;

    /**
     * What the samples of some time were like.
     *
     * @param dbfs their power without the mean, where a full-scale carrier is 0
     * @param clippedShare of those with I or Q at full scale
     * @param coarse whether the converter's steps are so large beside the noise that they cost sensitivity
     */
    public record Level(double dbfs, double clippedShare, boolean constant, boolean numbers, boolean coarse) {}

    private final Map<SampleFormat, SampleType> types = new EnumMap<>(SampleFormat.class);
    private final DoubleSummaryStatistics in = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics quadrature = new DoubleSummaryStatistics();
    private double energy;
    private long clipped;
    private long notNumbers;
    private double step;
    private boolean beyondFullScale;

    /** Looks at a block without moving its position. */
    public void add(SampleFormat format, ByteBuffer block) {
        SampleType type = types.computeIfAbsent(format, SampleType::of);
        ByteBuffer bytes = block.slice().order(ByteOrder.LITTLE_ENDIAN);
        int size = format.bytesPerSample();
        int count = bytes.remaining() / size;
        int looks = Math.min(count, SAMPLES_A_BLOCK);
        boolean floating = format == SampleFormat.CF32;
        step = floating ? 0 : Math.scalb(1.0, 1 - type.bits());
        for (int look = 0; look < looks; look++) {
            int at = (int) ((long) look * count / looks) * size;
            double i = type.component(bytes, at);
            double q = type.component(bytes, at + size / 2);
            double peak = Math.max(Math.abs(i), Math.abs(q));
            if (Double.isFinite(peak)) {
                in.accept(i);
                quadrature.accept(q);
                energy += i * i + q * q;
                // Floats may have any scale, but those that a driver has made of integers end at 1.
                clipped += peak > CLIPPED && peak <= (floating ? 1 : 2) ? 1 : 0;
                beyondFullScale |= floating && peak > 1;
            } else {
                notNumbers++;
            }
        }
    }

    public Level level() {
        double count = Math.max(1, in.getCount());
        double mean = in.getAverage() * in.getAverage() + quadrature.getAverage() * quadrature.getAverage();
        double power = Math.max(0, energy / count - mean);
        return new Level(
                10 * Math.log10(power),
                beyondFullScale ? 0 : clipped / count,
                in.getMin() == in.getMax() && quadrature.getMin() == quadrature.getMax(),
                // Of bytes in another format, about one float in a hundred is no number.
                notNumbers < count / 1000,
                Math.sqrt(power / 2) < LEAST_STEPS * step);
    }
}
