package org.chirpgate.internal.kafka.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.chirpgate.Channel;
import org.chirpgate.Packet;
import org.chirpgate.internal.kafka.BusyRadio;
import org.chirpgate.internal.kafka.RecordFormat;
import org.chirpgate.internal.kafka.RecordFormatTest;
import org.chirpgate.internal.kafka.SampleRecord;
import org.chirpgate.internal.kernels.BackendChoice;
import org.chirpgate.internal.live.ForwardFilter;
import org.chirpgate.internal.live.ReceiverPool;
import org.chirpgate.internal.radio.Tap;
import org.chirpgate.internal.recording.ReceiverSettings;
import org.chirpgate.internal.server.Eui;
import org.chirpgate.internal.server.Forwarder;
import org.chirpgate.internal.server.ForwarderSettings;
import org.chirpgate.internal.server.Protocol;
import org.chirpgate.internal.server.ServerStatus;
import org.chirpgate.internal.server.Uplink;
import org.junit.jupiter.api.Test;

/** Owners that follow each other on one partition, with no broker and a clock that the test sets. */
class PartitionsTest {
    private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");
    private static final long COUNTER_MICROS = 4_000_000_000L;
    private static final int RECORD_SAMPLES = 5000;
    private static final int PERIOD_RECORDS = BusyRadio.PERIOD_SAMPLES / RECORD_SAMPLES;
    private static final Spans SPANS = Spans.of(BusyRadio.BAND);
    private static final Checkpoint BEGINNING = Checkpoint.of(0, null);

    private record Sent(int gateway, int period, Uplink uplink) {}

    private static final class Owner implements AutoCloseable {
        private final List<Sent> sent = new ArrayList<>();
        private final Ledger ledger = new Ledger();
        private final ReceiverPool pool = new ReceiverPool(new ReceiverSettings(BackendChoice.of("vector"), 1));
        private final Shared shared;
        private final Partitions partitions;
        private Instant now = START;
        private int queued;
        private int closedLinks;
        private int next;
        private Checkpoint committed;

        Owner(Checkpoint start) {
            this(start, 1L << 30);
        }

        Owner(Checkpoint start, long heapBytes) {
            Links links = new Links(
                    List.of(ForwarderSettings.of("udp://localhost", new Eui(0))),
                    (settings, host) -> link((int) settings.gatewayId().value()));
            shared = new Shared(
                    pool, new Room(heapBytes), links, ForwardFilter.DEFAULT, (id, uplink) -> {}, ledger, () -> now, 60);
            partitions = new Partitions(shared);
            partitions.own(0, start);
            committed = start;
            next = (int) start.replayOffset();
        }

        private Forwarder link(int gateway) {
            return new Forwarder() {
                @Override
                public void offer(Uplink uplink) {
                    sent.add(
                            new Sent(gateway, BusyRadio.periodOf(uplink.packet().payload()), uplink));
                }

                @Override
                public ServerStatus status() {
                    return new ServerStatus("", Protocol.SEMTECH_UDP, true, "", queued, 0, 0, 0, 0, 0, 0, 0, 0);
                }

                @Override
                public CompletableFuture<Void> close(Duration deadline) {
                    closedLinks++;
                    return CompletableFuture.completedFuture(null);
                }
            };
        }

        /** Reads up to an offset in one round, and commits what it can, through the commit's text. */
        void read(List<byte[]> log, int end) {
            for (; next < Math.min(end, log.size()); next++) {
                partitions.add(0, next, log.get(next));
            }
            partitions.finishRound();
            partitions.propose();
            partitions
                    .takeCheckpoints()
                    .forEach((partition, safe) -> committed = Checkpoint.of(safe.replayOffset(), safe.metadata()));
        }

        List<Integer> periods() {
            return sent.stream().map(Sent::period).toList();
        }

        @Override
        public void close() {
            pool.close();
        }
    }

    /** Returns a radio's records for some periods, as one stream of a gateway with the radio's number for its id. */
    private static List<byte[]> stream(BusyRadio radio, int periods, boolean ends) {
        List<byte[]> records = new ArrayList<>();
        for (int period = 0; period < periods; period++) {
            ByteBuffer samples = radio.samples(period);
            for (int i = 0; i < PERIOD_RECORDS; i++) {
                long first = (long) records.size() * RECORD_SAMPLES;
                long nanos = Math.round(first / BusyRadio.RATE_HZ * 1e9);
                records.add(RecordFormat.write(new SampleRecord(
                        new Eui(radio.number()),
                        3,
                        1,
                        ends && records.size() == periods * PERIOD_RECORDS - 1,
                        first,
                        COUNTER_MICROS * 1000 + nanos,
                        START.plusNanos(nanos),
                        -100,
                        BusyRadio.BAND,
                        samples.slice(2 * i * RECORD_SAMPLES, 2 * RECORD_SAMPLES))));
            }
        }
        return records;
    }

    private static List<Integer> range(int from, int end) {
        return IntStream.range(from, end).boxed().toList();
    }

    /** Each owner dies at once after a round, and so leaves the checkpoint of that round. */
    @Property(tries = 6, seed = "1")
    void handoversLoseNoFrameKeepTimeTrueAndRepeatOnlyTheHistory(@ForAll long seed) {
        Random random = new Random(seed);
        // One radio ends early, and one falls silent without a word, which must not make the third repeat more.
        int[] periods = {50, 20, 10};
        List<BusyRadio> radios = BusyRadio.several(3);
        List<List<byte[]>> streams = radios.stream()
                .map(radio -> stream(radio, periods[radio.number()], radio.number() < 2))
                .toList();
        List<byte[]> log = new ArrayList<>();
        while (streams.stream().anyMatch(records -> !records.isEmpty())) {
            List<byte[]> records = streams.get(random.nextInt(3));
            if (!records.isEmpty()) {
                log.add(records.removeFirst());
            }
        }
        List<Sent> all = new ArrayList<>();
        Checkpoint checkpoint = BEGINNING;
        for (int done = 0; done < log.size(); done = (int) checkpoint.doneOffset()) {
            try (Owner owner = new Owner(checkpoint)) {
                // Some die before they have caught up.
                int death = Math.min(log.size(), done + random.nextInt(-30, 150));
                while (owner.next < death) {
                    owner.read(log, Math.min(death, owner.next + random.nextInt(1, 30)));
                }
                if (death == log.size()) {
                    owner.partitions.giveUpAll();
                }
                for (BusyRadio radio : radios) {
                    assertThat(owner.sent.stream()
                                    .filter(sent -> sent.gateway() == radio.number()
                                            && all.stream()
                                                    .anyMatch(earlier -> earlier.gateway() == sent.gateway()
                                                            && earlier.period() == sent.period())))
                            .hasSizeLessThanOrEqualTo(
                                    (int) Math.ceil(SPANS.historySeconds() / BusyRadio.PERIOD_SECONDS));
                }
                all.addAll(owner.sent);
                checkpoint = owner.committed;
            }
        }
        for (BusyRadio radio : radios) {
            List<Sent> own = all.stream()
                    .filter(sent -> sent.gateway() == radio.number())
                    .toList();
            assertThat(own.stream().map(Sent::period).distinct().sorted())
                    .containsExactlyElementsOf(range(0, periods[radio.number()]));
            for (Sent sent : own) {
                Uplink uplink = sent.uplink();
                double endMicros = radio.endMicros(sent.period());
                assertThat(uplink.packet().payload()).isEqualTo(radio.payload(sent.period()));
                assertThat((double) uplink.counterMicros()).isCloseTo(COUNTER_MICROS + endMicros, within(4.0));
                assertThat(Duration.between(START, uplink.time()).toNanos() / 1e3)
                        .isCloseTo(endMicros, within(4.0));
                assertThat(uplink.packet().radio()).isEqualTo(3);
                assertThat(uplink.packet().rssiDbfs()).isBetween(-125.0, -115.0);
            }
        }
    }

    @Test
    void theReplayCoversTheLongestFrameAndLittleMore() {
        assertThat(SPANS.frameSeconds()).as("255 bytes at SF9 and 4/8").isBetween(2.4, 2.7);
        List<byte[]> log = stream(new BusyRadio(0), 40, false);
        try (Owner owner = new Owner(BEGINNING)) {
            owner.read(log, log.size());
            double replayed = (log.size() - owner.committed.replayOffset()) * RECORD_SAMPLES / BusyRadio.RATE_HZ;
            assertThat(replayed).isBetween(SPANS.replaySeconds(), SPANS.replaySeconds() + 0.04);
        }
    }

    @Test
    void nothingIsCommittedWhileAServerHasNotAnswered() {
        List<byte[]> log = stream(new BusyRadio(0), 4, false);
        try (Owner owner = new Owner(BEGINNING)) {
            owner.queued = 1;
            owner.read(log, 10);
            owner.read(log, 15);
            assertThat(owner.committed).isEqualTo(BEGINNING);
            owner.queued = 0;
            owner.read(log, 20);
            assertThat(owner.committed.doneOffset()).isEqualTo(10);
        }
    }

    @Test
    void damagedAndRepeatedRecordsAreCountedAndCostOnlyTheirOwnSamples() {
        List<byte[]> log = stream(new BusyRadio(0), 4, true);
        for (int i = PERIOD_RECORDS; i < 2 * PERIOD_RECORDS; i++) {
            log.get(i)[200] ^= 1;
        }
        log.add(13, log.get(11));
        log.add(17, null);
        try (Owner owner = new Owner(BEGINNING)) {
            owner.read(log, log.size());
            assertThat(owner.periods()).containsExactly(0, 2, 3);
            assertThat((double) owner.sent.getLast().uplink().counterMicros())
                    .isCloseTo(COUNTER_MICROS + new BusyRadio(0).endMicros(3), within(4.0));
            assertThat(owner.ledger.damagedRecords).hasValue(PERIOD_RECORDS + 2);
            assertThat(owner.ledger.lostSamples).hasValue(BusyRadio.PERIOD_SAMPLES);
        }
    }

    @Test
    void oldFramesAreCountedAndOlderSamplesAreNotEvenDecoded() {
        List<byte[]> log = stream(new BusyRadio(0), 25, true);
        try (Owner owner = new Owner(BEGINNING)) {
            owner.now = START.plusSeconds(64);
            owner.read(log, log.size());
            assertThat(owner.periods()).isEqualTo(range(20, 25));
            double shedSeconds = owner.ledger.shedSamples.get() / BusyRadio.RATE_HZ;
            assertThat(shedSeconds).isCloseTo(4 - SPANS.frameSeconds(), within(0.04));
            assertThat(owner.ledger.staleFrames.get()).isBetween(12L, 13L);
        }
    }

    @Test
    void aJoinIsTooOldOnceItsDeviceHasStoppedListening() {
        try (Owner owner = new Owner(BEGINNING)) {
            RemoteGateway gateway = new RemoteGateway(new Eui(1), owner.shared);
            String join = "00" + "01".repeat(22);
            Packet packet = new Packet(
                    0, 0, Channel.of(868_100_000, 125e3), 0, 0, 7, 5, false, 0x34, Packet.Crc.OK, join, 5, -90, 0);
            gateway.hear(new Uplink(packet, 1, START.minusSeconds(4)));
            gateway.hear(new Uplink(packet, 2, START.minusSeconds(2)));
            gateway.send();
            assertThat(owner.sent).map(sent -> sent.uplink().counterMicros()).containsExactly(2L);
            assertThat(owner.ledger.staleFrames).hasValue(1);
        }
    }

    @Test
    void aWorkerThatHasFallenTooFarBehindGoesOnWithFreshSamples() {
        List<byte[]> log = stream(new BusyRadio(0), 4, true);
        try (Owner owner = new Owner(BEGINNING)) {
            owner.read(log, PERIOD_RECORDS);
            owner.now = START.plusSeconds(70);
            owner.read(log, 2 * PERIOD_RECORDS);
            owner.now = START.plusSeconds(50);
            owner.read(log, 3 * PERIOD_RECORDS);
            owner.now = START.plusSeconds(20);
            owner.read(log, 4 * PERIOD_RECORDS);
            assertThat(owner.periods()).contains(3).doesNotContain(1, 2);
            assertThat(owner.ledger.shedSamples).hasValue(2L * BusyRadio.PERIOD_SAMPLES);
        }
    }

    @Test
    void aRadioBeyondTheMemoryIsShedUntilASilentOneIsForgotten() {
        List<byte[]> log = stream(new BusyRadio(0), 1, false);
        log.addAll(stream(new BusyRadio(1), 30, true));
        try (Owner owner = new Owner(BEGINNING, 2 * SPANS.historyBytes())) {
            owner.read(log, 2 * PERIOD_RECORDS);
            owner.now = START.plusSeconds(30);
            owner.read(log, 3 * PERIOD_RECORDS);
            assertThat(owner.ledger.shedSamples).hasValue(2L * BusyRadio.PERIOD_SAMPLES);
            assertThat(owner.partitions.lags()).hasSize(2).allMatch(lag -> lag.seconds() > 29 && lag.seconds() < 30);
            owner.now = START.plusSeconds(63);
            owner.read(log, 0);
            assertThat(owner.closedLinks).isEqualTo(1);
            owner.read(log, log.size());
            assertThat(owner.sent.stream().filter(sent -> sent.gateway() == 1).map(Sent::period))
                    .containsExactlyElementsOf(range(15, 30));
        }
    }

    /** A record that ended one worker would end all, one after the other. */
    @Property(tries = 12, seed = "2")
    void anyBandAndCountThatTheFormatAllowsIsDecoded(@ForAll long seed) {
        Random random = new Random(seed);
        SampleRecord any = RecordFormatTest.any(random);
        int count = 30_000;
        List<byte[]> log = new ArrayList<>();
        for (long first :
                new long[] {any.firstSample(), any.firstSample() + 2 * count, any.firstSample() / 2 + (1L << 61)}) {
            ByteBuffer samples = ByteBuffer.wrap(Tap.random(count * any.band().bytesPerSample(), seed));
            log.add(RecordFormat.write(new SampleRecord(
                    any.gatewayId(),
                    any.radio(),
                    any.stream(),
                    false,
                    first,
                    any.counterNanos(),
                    START,
                    0,
                    any.band(),
                    samples)));
        }
        try (Owner owner = new Owner(BEGINNING, Long.MAX_VALUE)) {
            owner.read(log, log.size());
            assertThat(owner.pool.statistics().samples()).isEqualTo(3L * count);
            assertThat(owner.ledger.lostSamples).hasValue(count);
        }
    }

    @Test
    void aLogThatHasStartedAgainIsNotTakenForAReplay() {
        List<byte[]> log = stream(new BusyRadio(0), 2, true);
        try (Owner owner = new Owner(new Checkpoint(500, 600))) {
            owner.next = 0;
            owner.read(log, log.size());
            assertThat(owner.periods()).containsExactly(0, 1);
        }
    }
}
