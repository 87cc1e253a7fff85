package org.chirpgate.internal.simulate;

import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * How a frame's level and phase move while it is on the air. {@link FrameBuilder} defines each part.
 *
 * @param dopplerHz 0 for no fading
 * @param linewidthHz 0 for no phase noise
 */
public record Variation(
        double dopplerHz,
        double linewidthHz,
        @Nullable DoubleUnaryOperator gain,
        @Nullable DoubleUnaryOperator phase) {
    /** For both spreads. It is ten bins at SF7 and 125 kHz, far beyond what LoRa survives. */
    public static final double MAX_SPREAD_HZ = 10_000;

    public Variation {
        requireSpread("the Doppler spread", dopplerHz);
        requireSpread("the linewidth", linewidthHz);
    }

    private static void requireSpread(String name, double hertz) {
        if (!(hertz >= 0 && hertz <= MAX_SPREAD_HZ)) {
            throw new IllegalArgumentException(name + " is " + hertz + " Hz: give 0 to " + (int) MAX_SPREAD_HZ);
        }
    }
}
