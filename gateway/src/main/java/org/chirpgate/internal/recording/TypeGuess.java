package org.chirpgate.internal.recording;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells from bytes alone how samples are stored. It names a type only where no other fits nearly as well. */
public final class TypeGuess {
    /** A whole number of samples of every type that can be named. */
    private static final int GROUP_BYTES = 16;

    /** With 4096 samples of the largest type, chance moves a cost by about 0.02 bits. */
    private static final int WANTED_BYTES = 1 << 16;

    private static final int MIN_BYTES = 1 << 10;

    /** The floats that a recorder would write. Two in five random words lie between them. */
    private static final double MIN_FLOAT = 1e-18;

    private static final double MAX_FLOAT = 1e12;

    /** Leaves room for a few values that are damaged. */
    private static final double FLOAT_SHARE = 0.9;

    /** Of full scale. No radio has such a DC offset, but unsigned values that are read as signed do. */
    private static final double MAX_OFFSET = 0.5;

    /** In bits a byte. Bytes that are spread evenly cost over 8 as any type. */
    private static final double MAX_COST = 7.8;

    /** In bits a byte: five times what chance does. */
    private static final double MIN_LEAD = 0.1;

    private static final List<SampleType> FLOATS = types("cf32", "cf32_be", "cf64", "cf64_be");
    private static final List<SampleType> INTEGERS =
            types("cs8", "cu8", "cs16", "ci16_be", "cu16", "cu16_be", "ci32", "ci32_be", "cu32", "cu32_be");

    private record Fit(SampleType type, double cost) {}

    private final ByteBuffer kept = ByteBuffer.allocate(WANTED_BYTES);

    /** Takes the next bytes, until it has enough. Silence is passed over, since it looks the same in most types. */
    public void add(ByteBuffer bytes) {
        while (bytes.hasRemaining() && kept.hasRemaining()) {
            int start = kept.put(bytes.get()).position() - GROUP_BYTES;
            if (start % GROUP_BYTES == 0 && kept.getLong(start) == 0 && kept.getLong(start + Long.BYTES) == 0) {
                kept.position(start);
            }
        }
    }

    /** Returns the type that the bytes look like, or null if they look like none or like several. */
    public @Nullable SampleType type() {
        if (kept.position() < MIN_BYTES) {
            return null;
        }
        List<Fit> fits = INTEGERS.stream()
                .map(type -> new Fit(type, cost(type)))
                .sorted(Comparator.comparingDouble(Fit::cost))
                .toList();
        Fit best = fits.getFirst();
        boolean clear =
                best.cost() < MAX_COST && best.cost() + MIN_LEAD < fits.get(1).cost();
        return FLOATS.stream()
                .filter(type -> areFloats(values(type, 0)) && areFloats(values(type, 1)))
                .findFirst()
                .orElse(clear ? best.type() : null);
    }

    /** Floats of a signal have many sizes, all sane. The low half of a double is random, or takes a few values. */
    private static boolean areFloats(double[] values) {
        double[] sizes =
                Arrays.stream(values).map(Math::abs).filter(size -> size != 0).toArray();
        double[] sane = Arrays.stream(sizes)
                .filter(size -> size > MIN_FLOAT && size < MAX_FLOAT)
                .toArray();
        return sane.length > FLOAT_SHARE * sizes.length && Arrays.stream(sane).anyMatch(size -> size != sane[0]);
    }

    /**
     * Returns the bits a byte that it takes to code the values as Laplacian noise. Samples cluster around a mean near
     * zero, so the right type costs least. Low bits that are zero in all but clipped values are free.
     */
    private double cost(SampleType type) {
        double deviation = 0;
        long bitsInUse = 0;
        for (int part = 0; part < 2; part++) {
            double[] values = values(type, part);
            double mean = Arrays.stream(values).average().orElseThrow();
            if (Math.abs(mean) > Math.scalb(MAX_OFFSET, type.bits() - 1)) {
                return Double.POSITIVE_INFINITY;
            }
            for (double value : values) {
                deviation += Math.abs(value - mean) / (2 * values.length);
                bitsInUse |= value < Math.scalb(1.0, type.bits() - 1) - 1 ? (long) value : 0;
            }
        }
        double steps = Math.scalb(deviation, -Long.numberOfTrailingZeros(bitsInUse));
        return Math.log1p(2 * Math.E * steps) / Math.log(2) * Byte.SIZE / type.bits();
    }

    /** Returns every I (part 0) or Q (part 1), unscaled and with the low bits that a float would lose. */
    private double[] values(SampleType type, int part) {
        ByteBuffer bytes = kept.duplicate().order(type.order());
        int size = type.bytesPerSample();
        int zero = type.kind() == 'u' ? -1 << (type.bits() - 1) : 0;
        double[] values = new double[kept.position() / size];
        for (int i = 0, at = part * size / 2; i < values.length; i++, at += size) {
            values[i] = switch (type.bits()) {
                case Byte.SIZE -> bytes.get(at) ^ zero;
                case Short.SIZE -> bytes.getShort(at) ^ zero;
                case Integer.SIZE -> type.kind() == 'f' ? bytes.getFloat(at) : (double) (bytes.getInt(at) ^ zero);
                default -> bytes.getDouble(at);
            };
        }
        return values;
    }

    private static List<SampleType> types(String... names) {
        return Stream.of(names).map(SampleType::parse).toList();
    }
}
