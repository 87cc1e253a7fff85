package org.chirpgate.internal.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Random;
import java.util.function.DoubleSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TypeGuessTest {
    private final Random random = new Random(1);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "cu8", "cs8", "cs16", "ci16_be", "cu16", "cu16_be", "ci32", "ci32_be", "cu32", "cf32", "cf32_be",
                "cf64", "cf64_be"
            })
    void noiseOfAnyLevelOffsetAndDepthGetsItsOwnTypeOrNone(String name) {
        SampleType type = SampleType.parse(name);
        for (double level : new double[] {0.01, 0.03, 0.1, 0.3, 1}) {
            for (double offset : new double[] {0, 0.01}) {
                for (int depth : new int[] {8, 12, 24, 53}) {
                    double unit = Math.scalb(1.0, depth - 1);
                    SampleType guess =
                            guess(type, () -> Math.rint((offset + level * random.nextGaussian()) * unit) / unit);
                    // One unsigned byte in a wider word reads as well from the word's other end.
                    boolean mustBeNamed = level <= 0.1 && !(type.kind() == 'u' && type.bits() > depth && depth == 8);
                    assertThat(guess)
                            .as("level %s, offset %s, %d bits", level, offset, depth)
                            .isIn(type, mustBeNamed ? type : null);
                }
            }
        }
    }

    @Test
    void randomConstantAndSilentBytesGetNone() {
        SampleType bytes = SampleType.parse("cs8");
        assertThat(guess(bytes, () -> 2 * random.nextDouble() - 1)).isNull();
        assertThat(guess(bytes, () -> 0.5)).isNull();
        assertThat(guess(bytes, () -> 0)).isNull();
    }

    /** The samples follow a silence that is longer than all that is kept. */
    private static SampleType guess(SampleType type, DoubleSupplier values) {
        ByteBuffer bytes = ByteBuffer.allocate(3 << 16).order(type.order()).position(2 << 16);
        double unit = Math.scalb(1.0, type.bits() - 1);
        while (bytes.hasRemaining()) {
            double value = values.getAsDouble();
            long whole =
                    (long) (Math.clamp(Math.rint(value * unit), -unit, unit - 1) + (type.kind() == 'u' ? unit : 0));
            switch (type.bits()) {
                case 8 -> bytes.put((byte) whole);
                case 16 -> bytes.putShort((short) whole);
                case 32 -> bytes.putInt(type.kind() == 'f' ? Float.floatToIntBits((float) value) : (int) whole);
                default -> bytes.putDouble(value);
            }
        }
        TypeGuess guess = new TypeGuess();
        guess.add(bytes.flip());
        return guess.type();
    }
}
