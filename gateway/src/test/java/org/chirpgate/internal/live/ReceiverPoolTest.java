package org.chirpgate.internal.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.chirpgate.AnyPacket;
import org.chirpgate.Channel;
import org.chirpgate.Packet;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.kernels.BackendChoice;
import org.chirpgate.internal.recording.ReceiverSettings;
import org.chirpgate.internal.simulate.Air;
import org.chirpgate.internal.simulate.Transmission;
import org.junit.jupiter.api.Test;

class ReceiverPoolTest {
    private static final double RATE_HZ = 250e3;
    private static final int STEP_SAMPLES = 5000;
    private static final int STEPS = 60;

    private static ReceiverPool pool() {
        return new ReceiverPool(new ReceiverSettings(BackendChoice.of("vector"), 1));
    }

    private static RadioDescription band(long freqHz) {
        return new RadioDescription(
                RATE_HZ,
                freqHz,
                SampleFormat.CS8,
                List.of(Channel.of(freqHz, 125e3).withSpreadingFactors(7, 7)));
    }

    /** A radio whose frames follow each other closely, so that almost any moment is within one. */
    private static final class Visitor {
        private final List<Transmission> frames = new ArrayList<>();
        private final List<AnyPacket> heard = new ArrayList<>();
        private final ReceiverPool.Lease lease;
        private final Air air;
        private long samples;

        Visitor(ReceiverPool pool, Random random) {
            long freqHz = 868_100_000 + 200_000 * random.nextInt(2);
            for (double start = 0.005; start < STEPS * STEP_SAMPLES / RATE_HZ; ) {
                byte[] payload = new byte[10];
                random.nextBytes(payload);
                frames.add(Transmission.of(7, payload)
                        .channel(freqHz, 125e3)
                        .startSeconds(start)
                        .build());
                start = frames.getLast().endSeconds() + 0.005;
            }
            air = new Air(RATE_HZ, freqHz, random.nextDouble(0.02, 0.1), frames, random.nextLong());
            lease = pool.lease(band(freqHz), (packet, antennas) -> heard.add(packet));
        }

        void step() {
            lease.push(air.next(STEP_SAMPLES, SampleFormat.CS8));
            samples += STEP_SAMPLES;
        }

        void leave() {
            lease.close();
            heard.removeIf(packet -> packet.crc() != Packet.Crc.OK);
            long whole = frames.stream()
                    .filter(frame -> frame.endSeconds() * RATE_HZ < samples)
                    .count();
            // A frame that lacks only its last symbols may still be read.
            assertThat((long) heard.size()).isBetween(whole, whole + 1);
            for (int i = 0; i < heard.size(); i++) {
                assertThat(heard.get(i).payloadHex())
                        .isEqualTo(HexFormat.of().formatHex(frames.get(i).payload()));
                assertThat(heard.get(i).endSeconds() - lease.firstSample() / RATE_HZ)
                        .isCloseTo(frames.get(i).endSeconds(), within(4e-6));
            }
        }
    }

    @Property(tries = 5, seed = "1")
    void eachRadioGetsAllItsOwnFramesWhoeverComesAndGoes(@ForAll long seed) {
        Random random = new Random(seed);
        List<Visitor> present = new ArrayList<>();
        long samples = 0;
        try (ReceiverPool pool = pool()) {
            Visitor resident = new Visitor(pool, random);
            for (int step = 0; step < STEPS; step++) {
                if (random.nextInt(4) == 0 && !present.isEmpty()) {
                    present.remove(random.nextInt(present.size())).leave();
                }
                if (random.nextInt(4) == 0) {
                    present.add(new Visitor(pool, random));
                }
                pool.open();
                resident.step();
                present.forEach(Visitor::step);
                pool.flush();
                samples += (1L + present.size()) * STEP_SAMPLES;
            }
            resident.leave();
            present.forEach(Visitor::leave);
            pool.open();
            assertThat(pool.receivers()).isZero();
            assertThat(pool.statistics().samples()).isEqualTo(samples);
        }
    }

    @Test
    void radiosThatComeOneByOneShareFewReceivers() {
        try (ReceiverPool pool = pool()) {
            for (int i = 0; i < 24; i++) {
                pool.lease(band(868_100_000), (packet, antennas) -> {});
                pool.open();
            }
            assertThat(pool.receivers()).as("of 1, 1, 2, 4, 8 and 8 slots").isEqualTo(6);
        }
    }

    @Test
    void aRadioThatHasLeftCannotReachTheNextInItsSlot() {
        try (ReceiverPool pool = pool()) {
            ReceiverPool.Lease first = pool.lease(band(868_100_000), (packet, antennas) -> {});
            pool.open();
            first.skip(7);
            first.close();
            assertThat(pool.lease(band(868_100_000), (packet, antennas) -> {}).firstSample())
                    .isEqualTo(7);
            assertThatThrownBy(() -> first.push(ByteBuffer.allocate(2))).hasMessageContaining("outside its lease");
        }
    }
}
