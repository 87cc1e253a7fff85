package org.chirpgate.internal.transmit;

import java.util.Comparator;
import java.util.Optional;
import org.chirpgate.internal.kernels.Chirp;
import org.chirpgate.internal.region.Span;
import org.chirpgate.internal.region.TransmitRules;
import org.chirpgate.internal.region.TransmitRules.Band;

/** The signal by which a radio hears itself: an upchirp and a downchirp, which tell delay and carrier offset apart. */
record Probe(Band band, Span channel) {
    private static final double BANDWIDTH_HZ = 125e3;

    /** 4 ms in all: 27 dB of gain for the listener, and too short for any receiver to take it for a preamble. */
    private static final int CHIPS = 256;

    /** Places a probe in the middle of what a range has of the band with the most generous duty cycle. */
    static Optional<Probe> within(Span range, TransmitRules rules) {
        return rules.bands().stream()
                .filter(band -> shared(band, range).widthHz() >= BANDWIDTH_HZ)
                .max(Comparator.comparingDouble(Band::dutyCycle)
                        .thenComparingDouble(band -> shared(band, range).widthHz()))
                .map(band -> new Probe(
                        band, Span.ofBand(BANDWIDTH_HZ, shared(band, range).middleHz())));
    }

    TxSignal signal(double levelDb) {
        return new ShapedSignal(channel.middleHz(), BANDWIDTH_HZ, 2 * CHIPS / BANDWIDTH_HZ, Probe::phase, levelDb);
    }

    private static double phase(double seconds) {
        double t = seconds * BANDWIDTH_HZ;
        return t < CHIPS ? Chirp.phase(CHIPS, 0, t) : -Chirp.phase(CHIPS, 0, t - CHIPS);
    }

    private static Span shared(Band band, Span range) {
        return new Span(
                Math.max(band.span().lowHz(), range.lowHz()),
                Math.min(band.span().highHz(), range.highHz()));
    }
}
