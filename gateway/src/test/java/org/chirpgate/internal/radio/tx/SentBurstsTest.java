package org.chirpgate.internal.radio.tx;

import static org.assertj.core.api.Assertions.assertThat;

import org.chirpgate.Channel;
import org.chirpgate.Packet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SentBurstsTest {
    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "its mirror image, 10.0, OK, 60aa, true",
        "heard by a radio whose clock is off, 9.9, OK, 60aa, true",
        "a damaged leak that seems to start early, 9.997, BAD, 60ab, true",
        "a leak without a CRC, 10.0, NONE, 60ab, true",
        "an uplink at the same moment, 10.0, OK, 40aa, false",
        "a damaged uplink that began before, 9.98, BAD, 40aa, false",
        "a damaged uplink just after, 10.051, BAD, 40aa, false",
        "the same payload a second later, 11.0, OK, 60aa, false"
    })
    void onlyItsOwnPacketsAreExplained(String what, double startSeconds, Packet.Crc crc, String hex, boolean own) {
        SentBursts sent = new SentBursts();
        sent.add(10, 10.05, "60aa");
        Packet packet = new Packet(
                0, 0, Channel.of(0, 125e3), startSeconds, startSeconds + 0.05, 7, 5, false, 0x34, crc, hex, 9, -30, 0);
        assertThat(sent.explain(packet)).isEqualTo(own);
    }
}
