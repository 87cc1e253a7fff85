package org.chirpgate.internal.receive;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.chirpgate.Channel;
import org.chirpgate.FskChannel;
import org.chirpgate.Packet;
import org.chirpgate.Packet.Crc;
import org.chirpgate.internal.channel.Counters;
import org.chirpgate.internal.channel.PendingPacket;
import org.chirpgate.internal.fsk.demodulate.ReceivedFsk;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which of a radio's simultaneous packets go out, and when. */
class GhostFilterTest {
    private static final double BLOCK_SECONDS = 0.004;
    private static final double MEMORY_SECONDS = 4;
    private static final double SYMBOL_SECONDS = 128 / 125e3;

    /** Channel 1 overlaps channel 0, and the others lie apart. */
    private static final long[] CHANNELS_HZ = {868_100_000, 868_120_000, 868_300_000, 868_500_000};

    private final Counters counters = new Counters();
    private final List<PendingPacket> out = new ArrayList<>();
    private final GhostFilter filter = new GhostFilter(BLOCK_SECONDS, MEMORY_SECONDS, counters, out::add);

    /** The source is on channel 0 at -20 dBFS, and carries aa. The other packet is at least 1 dB weaker. */
    @ParameterizedTest
    @CsvSource({
        // source, the other's verdict, payload, channel, level, and whether it is a ghost
        "OK, OK, aa, 2, -31, true",
        "OK, OK, aa, 2, -29, false",
        "OK, OK, aa, 1, -21, true",
        "OK, OK, bb, 1, -60, false",
        "BAD, OK, aa, 2, -60, false",
        "NONE, OK, aa, 2, -60, false",
        "OK, NONE, bb, 2, -51, true",
        "OK, NONE, bb, 2, -49, false",
        "OK, NONE, bb, 1, -21, false",
        "NONE, NONE, aa, 2, -31, true",
        "NONE, NONE, aa, 2, -29, false",
        "NONE, NONE, aa, 1, -21, true",
        "BAD, NONE, aa, 2, -31, true",
        "OK, BAD, bb, 2, -31, true",
        "OK, BAD, aa, 2, -29, false",
        "OK, BAD, bb, 1, -21, true",
        "OK, BAD, aa, 0, -21, true",
        "OK, BAD, bb, 0, -21, false",
        "BAD, BAD, bb, 1, -21, true"
    })
    void aCopyIsDroppedWhicheverEndsFirst(
            Crc sourceCrc, Crc crc, String payload, int channel, double rssi, boolean ghost) {
        for (int order = -1; order <= 1; order++) {
            double now = 10 * (2 + order);
            PendingPacket source = lora(0, sourceCrc, "aa", -20, now);
            PendingPacket other = later(lora(channel, crc, payload, rssi, now), order * BLOCK_SECONDS);
            assertThat(pass(source, other))
                    .containsExactlyInAnyOrderElementsOf(ghost ? List.of(source) : List.of(source, other));
        }
        assertThat(counters.snapshot().duplicates()).isEqualTo(ghost ? 3 : 0);
        assertThat(counters.snapshot().goodPackets() + counters.snapshot().badPackets())
                .isEqualTo(ghost ? 3 : 6);
    }

    @ParameterizedTest
    @CsvSource({"OK", "NONE"})
    void aTrustedReadingWinsOverAStrongerBadOneOfItsCarrier(Crc crc) {
        PendingPacket trusted = lora(1, crc, "aa", -25, 1);
        assertThat(pass(lora(0, Crc.BAD, "aa", -20, 1), trusted)).containsExactly(trusted);
    }

    @ParameterizedTest
    @CsvSource({"-19.6, 0", "-20.4, 0", "-19, 1"})
    void ofEqualReadingsTheChannelNearerToTheCarrierWins(double offCentreRssi, int winner) {
        for (int order = -1; order <= 1; order += 2) {
            double now = 10 * (2 + order);
            assertThat(pass(
                            lora(0, Crc.OK, "aa", -20, now),
                            later(lora(1, Crc.OK, "aa", offCentreRssi, now), order * BLOCK_SECONDS)))
                    .map(pending -> pending.packet().channelIndex())
                    .containsExactly(winner);
        }
    }

    @Test
    void packetsOfAnotherTimeSfOrModulationAreNoCopies() {
        PendingPacket source = lora(0, Crc.OK, "aa", -20, 1);
        PendingPacket late = lora(2, Crc.OK, "aa", -60, 1 + 1.1 * SYMBOL_SECONDS);
        PendingPacket early = lora(2, Crc.OK, "aa", -60, 1 - 1.1 * SYMBOL_SECONDS);
        PendingPacket slower = new PendingPacket(packet(3, 8, Crc.OK, "aa", -60), 1, 1);
        PendingPacket fsk = new PendingPacket(
                new ReceivedFsk(0, 4, FskChannel.of(868_800_000), 0, 0, Crc.OK, "aa", 0, -60, 0), 1, 1);
        assertThat(pass(source, late, early, slower, fsk)).containsExactly(early, fsk, source, slower, late);
    }

    @Test
    void aPacketWaitsOneAndAHalfBlocksAndHalfASymbol() {
        List<PendingPacket> taken = new ArrayList<>(List.of(lora(0, Crc.OK, "aa", -20, 1)));
        filter.take(taken);
        assertThat(taken).isEmpty();
        double due = 1 + 1.5 * BLOCK_SECONDS + SYMBOL_SECONDS / 2;
        filter.release(due - 1e-6);
        assertThat(out).isEmpty();
        filter.release(due + 1e-6);
        assertThat(out).hasSize(1);
    }

    /** A frame may be finished late, when another has been subtracted from it. */
    @ParameterizedTest
    @CsvSource({"OK, aa, 2, 1, 1", "NONE, aa, 2, 1, 1", "BAD, aa, 2, 1, 2", "NONE, bb, 2, 1, 2", "OK, aa, 2, 5, 2"})
    void aLateSourceIsDroppedIfItsLeakHasJustDeliveredItsPayload(
            Crc crc, String payload, int channel, double lateSeconds, int packets) {
        PendingPacket leak = lora(channel, crc, payload, -60, 1);
        assertThat(pass(leak, later(lora(0, Crc.OK, "aa", -20, 1), lateSeconds)))
                .startsWith(leak)
                .hasSize(packets);
    }

    @Property(seed = "1", tries = 200)
    void whatGoesOutDoesNotDependOnHowPacketsAreBatched(@ForAll long seed) {
        Random random = new Random(seed);
        List<PendingPacket> packets = new ArrayList<>();
        for (int i = 0; i < 12; i++) {
            PendingPacket packet = lora(
                    i % 4,
                    Crc.values()[random.nextInt(3)],
                    random.nextBoolean() ? "aa" : "bb",
                    random.nextDouble(-60, -20),
                    1);
            packets.add(later(packet, (i / 4 * 3 + random.nextInt(3)) * BLOCK_SECONDS));
        }
        List<PendingPacket> blockwise = new ArrayList<>();
        GhostFilter other = new GhostFilter(BLOCK_SECONDS, MEMORY_SECONDS, new Counters(), blockwise::add);
        for (int block = 0; block < 12; block++) {
            double now = 1 + block * BLOCK_SECONDS;
            other.take(new ArrayList<>(packets.stream()
                    .filter(packet -> packet.madeSeconds() == now)
                    .toList()));
            other.release(now);
        }
        Collections.shuffle(packets, random);
        List<PendingPacket> atOnce = new ArrayList<>();
        GhostFilter whole = new GhostFilter(BLOCK_SECONDS, MEMORY_SECONDS, new Counters(), atOnce::add);
        whole.take(packets);
        whole.release(Double.POSITIVE_INFINITY);
        assertThat(blockwise).isNotEmpty().isEqualTo(atOnce);
    }

    private List<PendingPacket> pass(PendingPacket... packets) {
        out.clear();
        filter.take(new ArrayList<>(List.of(packets)));
        filter.release(Double.POSITIVE_INFINITY);
        return out;
    }

    private static PendingPacket lora(int channel, Crc crc, String payload, double rssi, double seconds) {
        return new PendingPacket(packet(channel, 7, crc, payload, rssi), seconds, seconds);
    }

    /** Channel 1 hears the carrier of channel 0. */
    private static Packet packet(int channel, int sf, Crc crc, String payload, double rssi) {
        double cfoHz = channel == 1 ? CHANNELS_HZ[0] - CHANNELS_HZ[1] : 0;
        return new Packet(
                0,
                channel,
                Channel.of(CHANNELS_HZ[channel], 125e3),
                0,
                0,
                sf,
                5,
                false,
                0x34,
                crc,
                payload,
                0,
                rssi,
                cfoHz);
    }

    /** Returns the same frame, finished later. */
    private static PendingPacket later(PendingPacket pending, double seconds) {
        return new PendingPacket(pending.packet(), pending.madeSeconds() + seconds, pending.syncSeconds());
    }
}
