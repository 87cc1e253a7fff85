package org.chirpgate.internal.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.junit.jupiter.api.Assumptions.abort;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.chirpgate.internal.kernels.cpu.SampleRing;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What every back end must compute as {@code reference} does. {@link Comparison} throws at the first difference. */
public abstract class Conformance {
    private static final List<Integer> ALL_SFS = List.of(5, 6, 7, 8, 9, 10, 11, 12);

    private final Workers workers = new Workers(2);

    protected abstract Backend backend();

    /** Returns the devices to test, or skips the test where there are none. */
    protected List<Backend.Device> devices() {
        try {
            return backend().devices().subList(0, 1);
        } catch (BackendException e) {
            return abort(e.getMessage());
        }
    }

    @AfterEach
    void stopWorkers() {
        workers.close();
    }

    private Comparison compare(BankPlan... banks) {
        return new Comparison(backend().open(devices(), List.of(banks), workers), List.of(banks), workers);
    }

    @Test
    void everySpreadingFactorInUnevenBatches() {
        try (Comparison run = compare(new BankPlan(250e3, Encoding.F32, List.of(channel(20e3, 125e3, ALL_SFS))))) {
            assertThat(run.ingest(1) + run.ingest(37) + run.ingest(0) + run.ingest(64))
                    .isGreaterThan(100);
        }
    }

    @ParameterizedTest
    @CsvSource({"U8, 2400000", "S8, 1024000", "S16, 2000000", "F32, 999983.5", "S16, 16000000", "U8, 1000000"})
    void everyEncodingAndAwkwardRates(Encoding encoding, double rateHz) {
        List<ChannelPlan> channels = List.of(
                channel(rateHz / 2 - 62.5e3, 125e3, List.of(7)),
                new ChannelPlan(-300_123, 125e3, List.of(5, 7), true),
                channel(1e3, 500e3, List.of(8)));
        try (Comparison run = compare(new BankPlan(rateHz, encoding, channels))) {
            int peaks = run.ingest(1);
            run.setFilter(0, ChannelFilter.plain(BankPlan.BLOCK_CHIPS).withNotch(400.3));
            assertThat(peaks + run.ingest(3)).isPositive();
        }
    }

    /** Every job then leaves part of a work-group spare, and a spare part that writes races with the next job. */
    @Test
    void manyBatchesThatFillNoWorkGroup() {
        List<Integer> sfs = List.of(5, 6, 7, 8, 9);
        try (Comparison run = compare(new BankPlan(125e3, Encoding.S8, List.of(channel(0, 125e3, sfs))))) {
            int peaks = 0;
            for (int batch = 0; batch < 150; batch++) {
                peaks += run.ingest(1 + batch % 3);
            }
            assertThat(peaks).isGreaterThan(1000);
        }
    }

    @Test
    void severalBanksAtTheirOwnPace() {
        try (Comparison run = compare(
                new BankPlan(125e3, Encoding.S16, List.of(channel(0, 125e3, List.of(7, 9)))),
                new BankPlan(250e3, Encoding.U8, List.of(channel(-50e3, 125e3 / 3, List.of(8)))))) {
            assertThat(run.ingest(5, 0) + run.ingest(0, 3) + run.ingest(9, 7)).isPositive();
        }
    }

    @Test
    void channelsThatAreNotSearched() {
        ChannelPlan plain = channel(60e3, 125e3, List.of());
        try (Comparison run = compare(new BankPlan(500e3, Encoding.S16, List.of(plain)))) {
            assertThat(run.ingest(3)).isZero();
        }
        ChannelPlan searched = channel(-60e3, 125e3, List.of(7));
        try (Comparison run = compare(new BankPlan(500e3, Encoding.S16, List.of(plain, searched)))) {
            assertThat(run.ingest(3)).isPositive();
        }
    }

    @Test
    void ringsWrapAround() {
        BankPlan bank = new BankPlan(125e3, Encoding.S8, List.of(channel(0, 125e3, List.of(9))));
        try (Comparison run = compare(bank)) {
            for (int batch = 1; batch <= 5; batch++) {
                assertThat(run.ingest(bank.flightBlocks())).isPositive();
            }
        }
    }

    @Test
    void floatsOutOfRangeCountAsZero() {
        float clean = powerWith(0, 2);
        assertThat(clean).isPositive();
        for (float bad : new float[] {Float.NaN, Float.NEGATIVE_INFINITY, Encoding.FLOAT_LIMIT}) {
            assertThat(powerWith(bad, 2)).isEqualTo(clean);
        }
    }

    @Test
    void theGainBringsFloatsOfAnyScaleIntoRange() {
        assertThat(powerWith(0, 0x1p120f)).isEqualTo(powerWith(0, 0x1p-120f)).isEqualTo(powerWith(0, 1));
    }

    @Test
    void aSecondOpeningStartsFromSilence() {
        BankPlan bank = new BankPlan(125e3, Encoding.S8, List.of(channel(0, 125e3, List.of(9))));
        for (int blocks : List.of(100, 7)) {
            try (Comparison run = compare(bank)) {
                assertThat(run.ingest(blocks)).isPositive();
            }
        }
    }

    @Test
    void passesTheSelfCheck() {
        List<BankPlan> banks = List.of(new BankPlan(2.4e6, Encoding.U8, List.of(channel(0, 125e3, ALL_SFS))));
        Backend.Device device = devices().getFirst();
        assertThatCode(() -> Comparison.selfCheck(new Placement(backend(), List.of(device)), banks, workers))
                .doesNotThrowAnyException();
    }

    /** Returns the power of a block that holds an impulse and one other value. */
    private float powerWith(float value, float gain) {
        BankPlan bank = new BankPlan(125e3, Encoding.F32, List.of(new ChannelPlan(0, 125e3, List.of(5), false)));
        Batch batch = new Batch(List.of(bank), SampleRing.allOf(List.of(bank)));
        ByteBuffer bytes = ByteBuffer.allocate(bank.bytesFor(1)).order(ByteOrder.LITTLE_ENDIAN);
        batch.segment(0).set(bytes.putFloat(800, 1 / gain).putFloat(1604, value).array(), 0, 1, gain);
        try (FrontEnd frontEnd = backend().open(devices(), List.of(bank), workers)) {
            frontEnd.run(batch, workers);
        }
        return batch.channel(0).powers()[0];
    }

    private static ChannelPlan channel(double offsetHz, double bandwidthHz, List<Integer> sfs) {
        return new ChannelPlan(offsetHz, bandwidthHz, sfs, false);
    }
}
