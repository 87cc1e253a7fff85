package org.chirpgate.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.chirpgate.AnyPacket;
import org.chirpgate.Channel;
import org.chirpgate.FskChannel;
import org.chirpgate.Packet;
import org.chirpgate.Packet.Crc;
import org.chirpgate.internal.fsk.demodulate.ReceivedFsk;
import org.chirpgate.internal.server.Uplink;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DispatcherTest {
    private static final Channel CHANNEL = Channel.of(868_100_000, 125e3);

    private final List<Uplink> shown = new ArrayList<>();
    private final List<Uplink> forwarded = new ArrayList<>();
    private final Dispatcher dispatcher = new Dispatcher(ForwardFilter.DEFAULT, shown::add, forwarded::add);

    private static Uplink heard(int radio, double end, String payload, double snrDb) {
        return uplink(new Packet(radio, 0, CHANNEL, end - 0.1, end, 7, 5, false, 0x34, Crc.OK, payload, snrDb, 0, 0));
    }

    private static Uplink odd(Channel channel, int sf, int syncWord, Crc crc) {
        return uplink(new Packet(0, 0, channel, 0, 1, sf, 5, false, syncWord, crc, "00", 0, 0, 0));
    }

    private static Uplink uplink(AnyPacket packet) {
        return new Uplink(packet, Math.round(packet.endSeconds() * 1e6), Instant.EPOCH);
    }

    private void round(Uplink... uplinks) {
        List.of(uplinks).forEach(dispatcher::add);
        dispatcher.send();
    }

    @Test
    void onlyGoodUplinksOfTheNetworkAreForwardedButAllAreShown() {
        Uplink good = odd(CHANNEL, 7, 0x34, Crc.OK);
        round(
                odd(CHANNEL, 7, 0x34, Crc.BAD),
                odd(CHANNEL, 7, 0x34, Crc.NONE),
                odd(CHANNEL, 5, 0x12, Crc.OK),
                odd(CHANNEL.withInverted(true), 7, 0x34, Crc.OK),
                good);
        assertThat(forwarded).containsExactly(good);
        assertThat(shown).hasSize(5);
        assertThat(dispatcher.filtered()).isEqualTo(4);
    }

    @Test
    void goodFskIsForwardedOnceAndIsNoCopyOfLora() {
        Uplink lora = heard(2, 1, "00", 5);
        round(fsk(0, Crc.OK, 20), fsk(1, Crc.OK, 10), fsk(1, Crc.BAD, 10), lora);
        assertThat(forwarded).containsExactly(fsk(0, Crc.OK, 20), lora);
    }

    private static Uplink fsk(int radio, Crc crc, double snrDb) {
        return uplink(new ReceivedFsk(radio, 0, FskChannel.of(868_800_000), 0.9, 1, crc, "00", snrDb, 0, 0));
    }

    @Test
    void aConcentratorsFilterPassesThePrivateWordBelowSf7() {
        ForwardFilter filter = new ForwardFilter(Set.of(0x34), Set.of(Crc.OK), true);
        assertThat(filter.passes(odd(CHANNEL, 6, 0x12, Crc.OK).packet())).isTrue();
        assertThat(filter.passes(odd(CHANNEL, 7, 0x12, Crc.OK).packet())).isFalse();
    }

    @Test
    void theClearestCopyGoesOnceAndARetransmissionGoesAgain() {
        Uplink other = heard(0, 4.99, "bb", -9);
        Uplink clear = heard(1, 5.001, "aa", 8);
        Uplink again = heard(0, 6.2, "aa", 0);
        round(heard(0, 5, "aa", 2), clear, other);
        round(again);
        round(heard(2, 5.07, "aa", 20));
        assertThat(forwarded).containsExactly(other, clear, again);
        assertThat(dispatcher.repeats()).isEqualTo(2);
    }

    @Test
    void oneRadioThatHearsTheSamePayloadTwiceHeardTwoFrames() {
        round(heard(0, 5, "aa", 0), heard(0, 5.1, "aa", 0));
        assertThat(forwarded).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({
        "20, 17, false",
        "20, 33, false",
        "60, 12, false",
        "a0, 40, false",
        "00, 23, true",
        "40, 12, true",
        "80, 40, true",
        "c0, 19, true",
        "e0, 17, true",
        "20, 18, true"
    })
    void downlinksAreNeverForwardedWhateverTheirPolarityOrModulation(String type, int bytes, boolean passes) {
        String frame = type + "20".repeat(bytes - 1);
        round(
                heard(0, 5, frame, 5),
                uplink(new ReceivedFsk(0, 0, FskChannel.of(868_800_000), 0.9, 1, Crc.OK, frame, 9, 0, 0)));
        assertThat(forwarded).hasSize(passes ? 2 : 0);
        assertThat(shown).hasSize(2);
    }
}
