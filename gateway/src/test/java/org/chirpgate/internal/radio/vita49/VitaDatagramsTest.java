package org.chirpgate.internal.radio.vita49;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.peers.StandardError;
import org.chirpgate.internal.radio.SourceAddress;
import org.chirpgate.internal.radio.Tap;
import org.chirpgate.internal.radio.Tuning;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VitaDatagramsTest {
    private static final byte[] FOUR = {1, 2, 3, 4};

    /** Two 8-bit samples at 1 MS/s. */
    private static final long PACKET_PICOSECONDS = 2_000_000;

    private final Tap tap = new Tap((Tuning) null);
    private VitaDatagrams reader = new VitaDatagrams(List.of(stream(tap, "")));

    private static VitaStream stream(Tap to, String options) {
        return new VitaStream(to.queue, SourceAddress.parse("vita49://127.0.0.1?" + options));
    }

    private void send(byte[]... datagrams) {
        for (byte[] datagram : datagrams) {
            reader.read(Unpooled.copiedBuffer(datagram));
        }
    }

    private void sendNumbered(long picosecondsEach, int... numbers) {
        send(Difi.context(1, 1e6, 868e6, Difi.INT8));
        for (int number : numbers) {
            send(Difi.data(1, number, number * picosecondsEach, new byte[] {(byte) number, 0, 0, 0}));
        }
        reader.finish();
    }

    private static byte[] hex(String text) {
        return HexFormat.of().parseHex(text.replace(" ", ""));
    }

    @Test
    void contextGivesTheTuningAndSamplesAreBigEndian() {
        send(Difi.data(1, 0, 0, FOUR), Difi.context(1, 2.048e6, 867.8e6, Difi.INT16), Difi.data(1, 1, 0, FOUR));
        assertThat(tap.queue.tuning()).isEqualTo(new Tuning(2.048e6, 867.8e6, SampleFormat.CS16));
        assertThat(tap.bytes()).containsExactly(2, 1, 4, 3);
        assertThat(tap.discarded()).as("data before any context").isOne();
    }

    @Test
    void littleEndianSamplesAndAContextWithoutACentre() {
        reader = new VitaDatagrams(List.of(stream(tap, "endian=little&center=433M")));
        send(Difi.context(1, 1e6, 0, Difi.INT16), Difi.data(1, 0, 0, FOUR));
        assertThat(tap.queue.tuning().centerHz()).isEqualTo(433e6);
        assertThat(tap.bytes()).isEqualTo(FOUR);
    }

    @Test
    void onlyAContextThatChangesBreaksTheStream() {
        send(Difi.context(1, 1e6, 868e6, Difi.INT8), Difi.data(1, 0, 0, FOUR));
        send(Difi.context(1, 1e6, 868e6, Difi.INT8), Difi.data(1, 1, 0, FOUR));
        send(Difi.context(1, 1e6, 869e6, 0x2E0007DF), Difi.data(1, 2, 0, Tap.join(FOUR, FOUR)));
        assertThat(tap.marks()).containsExactly("restart at 8");
        assertThat(tap.queue.tuning()).isEqualTo(new Tuning(1e6, 869e6, SampleFormat.CF32));
        assertThat(tap.bytes()).endsWith(4, 3, 2, 1, 4, 3, 2, 1);
    }

    @Test
    void streamsShareAPort() {
        Tap seven = new Tap((Tuning) null);
        reader = new VitaDatagrams(List.of(stream(tap, ""), stream(seven, "stream=7")));
        send(Difi.context(7, 1e6, 868e6, Difi.INT8), Difi.context(8, 2e6, 915e6, Difi.INT16));
        send(Difi.data(7, 0, 0, FOUR), Difi.data(8, 0, 0, FOUR), Difi.data(9, 0, 0, FOUR));
        assertThat(seven.bytes()).containsExactly(1, 2, 3, 4);
        assertThat(tap.bytes()).containsExactly(2, 1, 4, 3);
        assertThat(tap.discarded()).as("stream 9").isOne();
    }

    @Test
    void aFrameMayHoldSeveralPacketsWithTrailersAndNoIds() {
        send(Difi.context(0, 1e6, 868e6, Difi.INT8));
        send(hex("56524c50 00000008 04000003 01020304 ffffffff 00010002 05060708 56454e44"));
        assertThat(tap.bytes()).containsExactly(1, 2, 3, 4, 5, 6, 7, 8);
        assertThat(tap.discarded()).isZero();
    }

    @Test
    void theCounterAloneSortsOutLossRepeatsAndOrderAcrossItsWrap() {
        sendNumbered(0, 13, 14, 16, 15, 16, 17, 21, 22);
        assertThat(tap.bytes()).hasSize(28).containsSubsequence(13, 14, 15, 16, 17, 21, 22);
        assertThat(tap.marks()).containsExactly("6 missing at 20");
        assertThat(tap.discarded()).isOne();
    }

    @Test
    void timestampsMeasureLossesThatTheCounterCannot() {
        sendNumbered(PACKET_PICOSECONDS, 0, 1, 18, 19, 10, 600_020, 600_021);
        assertThat(tap.marks()).containsExactly("16 missing at 8", "14 missing at 12", "1200000 missing at 20");
    }

    @Test
    void timestampsFromAWallClockAreIgnored() {
        sendNumbered(123_456_789, 0, 1, 2, 3, 4, 5);
        assertThat(tap.bytes()).hasSize(24);
        assertThat(tap.marks()).isEmpty();
    }

    @Test
    void oneWildTimestampCostsOnlyItsOwnPacket() {
        sendNumbered(PACKET_PICOSECONDS, 0, 1, 1_600_002, 3, 4);
        assertThat(tap.marks()).containsExactly("2 missing at 8");
        assertThat(tap.bytes()).hasSize(16);
    }

    @Test
    void afterASilenceAnotherSenderIsHeard() {
        send(Difi.context(1, 1e6, 868e6, Difi.INT8), Difi.data(1, 5, 0, FOUR));
        for (int i = 0; i < 50; i++) {
            reader.tick();
        }
        send(Difi.data(2, 3, 0, FOUR));
        assertThat(tap.marks()).containsExactly("restart at 4");
    }

    @Test
    void malformedPacketsAreCountedAndSkipped() {
        send(Difi.context(1, 1e6, 868e6, Difi.INT8));
        send(hex(""), hex("18"), hex("10000000"), hex("18e00009 00000001"), hex("f0000002 00000001"));
        send(hex("40000003 00000001 00200000"), Difi.context(1, -1, 868e6, Difi.INT8));
        send(Difi.context(1, 2e6, 868e6, 0xA0000BD7), Difi.context(1, 0.001, 868e6, Difi.INT8));
        assertThat(tap.discarded()).isEqualTo(9);
        assertThat(tap.queue.tuning()).isEqualTo(new Tuning(1e6, 868e6, SampleFormat.CS8));
    }

    @Property(seed = "4", tries = 300)
    void damagedPacketsNeitherThrowNorLeak(@ForAll long seed) {
        Tap own = new Tap((Tuning) null);
        VitaDatagrams damaged = new VitaDatagrams(List.of(stream(own, "stream=1")));
        List<ByteBuf> sent = new ArrayList<>();
        for (int i = 0; i < 100; i++) {
            byte[] valid = i % 5 == 0
                    ? Difi.context(1, 1e6, 868e6, Difi.INT16)
                    : Difi.data(1, i, i * PACKET_PICOSECONDS, new byte[8]);
            ByteBuf datagram = Unpooled.buffer().writeBytes(Tap.damaged(valid, seed + 7919L * i));
            sent.add(datagram);
            damaged.read(datagram);
            datagram.release();
        }
        damaged.finish();
        assertThat(own.discarded()).isPositive();
        assertThat(own.bytes().length).isLessThan(100 * 120);
        assertThat(sent).allMatch(buffer -> buffer.refCnt() == 0);
    }

    @Test
    void theUsersCentreAndRateWinOverTheSenders() {
        reader = new VitaDatagrams(List.of(stream(tap, "center=868.1M&rate=2M")));
        assertThat(StandardError.during(() -> send(Difi.context(1, 1e6, 7.5e9, Difi.INT8))))
                .contains("announces 1MS/s at 7500MHz");
        assertThat(tap.queue.tuning()).isEqualTo(new Tuning(2e6, 868.1e6, SampleFormat.CS8));
    }

    @ParameterizedTest
    @CsvSource({
        "A00005CB, 0, 1238007f ffff0010 02000000, 3012 0080 f07f f0ff 1000 2000 0000 0000",
        "A00002CB, 24, 1238007f ffff0010 02000000, 3012 0080 f07f f0ff 1000 2000",
        "A00002CB, 8, 12380000, 3012 0080",
        "A00001C3, 0, 187f0000, 0010 0080 0070 00f0 0000 0000 0000 0000",
        "200003CB, 0, 12308000, 3012 0080"
    })
    void samplesOfOtherSizesAreWidenedTo16Bits(String format, int padBits, String sent, String wanted) {
        byte[] packet = Difi.data(1, 0, 0, hex(sent));
        packet[8] = (byte) (padBits << 3);
        send(Difi.context(1, 1e6, 868e6, HexFormat.fromHexDigits(format)), packet);
        assertThat(tap.queue.tuning().format()).isEqualTo(SampleFormat.CS16);
        assertThat(tap.bytes()).isEqualTo(hex(wanted));
    }
}
