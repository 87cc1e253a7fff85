package org.chirpgate.internal.simulate;

import org.chirpgate.internal.lora.modulate.Modulator;

/** The phase of a frame as a radio sees it: the modulation, on its sender's clock and carrier. */
public final class Waveform {
    private final Transmission frame;
    private final Modulator modulator;
    private final double carrierHz;

    /** Prepares a frame as a radio tuned to {@code centerHz} sees it. */
    public Waveform(Transmission frame, double centerHz) {
        this.frame = frame;
        modulator = new Modulator(frame.layout(), frame.payload());
        carrierHz = frame.freqHz() - centerHz + frame.carrierOffsetHz();
    }

    /** Returns the phase in cycles, {@code seconds} after the frame's start. */
    public double phase(double seconds) {
        return modulator.phase(Math.max(0, seconds) * frame.chipRateHz())
                + seconds * (carrierHz + frame.driftHzPerSecond() * seconds / 2);
    }
}
