package org.chirpgate.internal.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.IntStream;
import org.chirpgate.internal.kernels.cpu.Arithmetic;
import org.chirpgate.internal.kernels.cpu.Correlator;
import org.chirpgate.internal.kernels.cpu.CorrelatorTest;
import org.chirpgate.internal.kernels.cpu.CpuBackend;
import org.chirpgate.internal.kernels.cpu.SampleRing;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The other back ends are held to {@code reference}; this holds it to what the interface promises of clean chirps. */
class DefinitionTest {
    private static final int SF = 8;
    private static final int CHIPS = 1 << SF;
    private static final double BANDWIDTH_HZ = 125e3;
    private static final double OFFSET_HZ = -171_003;
    private static final double FIRST_START = 100.37;
    private static final int SHIFT = 77;
    private static final float AMPLITUDE = 0.25f;

    @ParameterizedTest
    @CsvSource({"1000000, false, false", "1024000, true, false", "2400000, false, true", "777777.7, true, true"})
    void chirpsComeOutWithTheirAmplitudeAndPhaseAndCanBeSubtracted(double rateHz, boolean down, boolean inverted) {
        ChannelPlan channel = new ChannelPlan(OFFSET_HZ, BANDWIDTH_HZ, List.of(SF), inverted);
        BankPlan bank = new BankPlan(rateHz, Encoding.F32, List.of(channel));
        double carrier = 0.1;
        Batch batch = chirps(bank, carrier, down);
        try (Workers workers = new Workers(1);
                FrontEnd frontEnd = CpuBackend.REFERENCE.open(List.of(), List.of(bank), workers)) {
            frontEnd.run(batch, workers);
            double start = FIRST_START + 5 * CHIPS;
            SampleRing ring = batch.channel(0).ring();
            Correlator correlator = new Correlator(Arithmetic.reference(), List.of(ring));
            Windows windows = correlator.windows();
            windows.reset(SF);
            windows.add(start, carrier, down);
            correlator.correlate(ring, Double.POSITIVE_INFINITY);
            Signal wanted = Signal.polar(1, AMPLITUDE, i -> (down ? -1 : 1) * carrier * (start + CHIPS / 2.0));
            Signal peak = CorrelatorTest.aligned(windows, SHIFT);
            assertThat(peak.re()[0]).isCloseTo(wanted.re()[0], within(0.002f));
            assertThat(peak.im()[0]).isCloseTo(wanted.im()[0], within(0.002f));

            double total = IntStream.range(0, CHIPS)
                    .mapToDouble(bin -> windows.power(0, bin))
                    .sum();
            assertThat((double) windows.meanPower(0)).isCloseTo(total / CHIPS, withinPercentage(0.01));

            Replica.Piece piece =
                    new Replica.Piece(start, start + CHIPS, SHIFT, down, carrier, carrier * start, AMPLITUDE, 0);
            correlator.subtract(ring, new Replica(SF, 1, List.of(piece)));
            correlator.correlate(ring, Double.POSITIVE_INFINITY);
            for (int bin = 0; bin < CHIPS; bin++) {
                assertThat(windows.power(0, bin)).isLessThan(1e-4f * AMPLITUDE * AMPLITUDE);
            }
        }
        Peaks peaks = batch.channel(0).peaks().getFirst();
        if (down) {
            assertThat(peaks.size()).isZero();
        } else {
            assertThat(peaks.bin(0)).isEqualTo(Math.floorMod(Math.round(SHIFT + carrier * CHIPS - FIRST_START), CHIPS));
        }
    }

    /** Returns one chirp over and over, on a carrier that is in cycles a chip within the channel's streams. */
    private static Batch chirps(BankPlan bank, double carrier, boolean down) {
        ChannelPlan channel = bank.channels().getFirst();
        Batch batch = new Batch(List.of(bank), SampleRing.allOf(List.of(bank)));
        Segment segment = batch.segment(0);
        segment.set(new byte[bank.bytesFor(6)], 0, 6, 1);
        Signal air = Signal.polar(segment.byteEnd(5) / 8, AMPLITUDE, i -> {
            double seconds = (bank.firstSample(0) + i) / bank.rateHz();
            double t = seconds * BANDWIDTH_HZ;
            double own = carrier * t + (down ? -1 : 1) * Chirp.phase(CHIPS, SHIFT, (t - FIRST_START + CHIPS) % CHIPS);
            return (channel.inverted() ? -own : own) + (OFFSET_HZ - bank.residualHz(channel)) * seconds;
        });
        ByteBuffer bytes = ByteBuffer.wrap(segment.bytes()).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < air.length(); i++) {
            bytes.putFloat(air.re()[i]).putFloat(air.im()[i]);
        }
        return batch;
    }
}
