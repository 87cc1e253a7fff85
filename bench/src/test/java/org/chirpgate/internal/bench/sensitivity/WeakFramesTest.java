package org.chirpgate.internal.bench.sensitivity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.chirpgate.Channel;
import org.chirpgate.Packet;
import org.chirpgate.internal.bench.sensitivity.WeakFrames.Fate;
import org.chirpgate.internal.simulate.Transmission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WeakFramesTest {
    private static final Transmission FRAME =
            Transmission.of(7, new byte[] {1}).startSeconds(0.5).cfoHz(3000).build();

    private static Fate fate(Packet.Crc crc, String payload, double lateChips, double cfoHz) {
        Packet packet = new Packet(
                0, 0, Channel.of(0, 125e3), 2.5 + lateChips / 125e3, 3, 7, 5, false, 0x34, crc, payload, 0, 0, cfoHz);
        return WeakFrames.judge(FRAME, 2, true, List.of(packet));
    }

    @Test
    void lossesAreSortedByCause() {
        assertThat(WeakFrames.judge(FRAME, 2, false, List.of())).isEqualTo(Fate.MISSED);
        assertThat(WeakFrames.judge(FRAME, 2, true, List.of())).isEqualTo(Fate.BAD_HEADER);
        assertThat(fate(Packet.Crc.OK, "01", 0, 3000)).isEqualTo(Fate.RECEIVED);
        assertThat(fate(Packet.Crc.OK, "02", 0, 3000)).isEqualTo(Fate.MIS_DECODED);
        assertThat(fate(Packet.Crc.BAD, "01", 128.2, 3100)).isEqualTo(Fate.MIS_DECODED);
        assertThat(fate(Packet.Crc.BAD, "02", 1, 3000)).isEqualTo(Fate.MIS_SYNCHRONIZED);
        assertThat(fate(Packet.Crc.BAD, "02", 0, 4000)).isEqualTo(Fate.MIS_SYNCHRONIZED);
    }

    /** The values come from an independent integration of the Rice distribution. */
    @ParameterizedTest
    @CsvSource({"7, -8.4", "8, -11.3", "9, -14.1", "10, -16.9", "11, -19.7", "12, -22.6"})
    void theIdealReceiverHasItsKnownSensitivity(int sf, double snrDb) {
        assertThat(IdealReceiver.snrDb(new WeakFrames(sf, 5).code(), 0.1)).isCloseTo(snrDb, within(0.06));
    }

    @Test
    void strongFramesAreReceivedAndBuriedOnesAreNot() {
        WeakFrames.Result strong = new WeakFrames(7, 5).send(0, 10, 1);
        assertThat(strong.count(Fate.RECEIVED)).isEqualTo(10);
        assertThat(strong.falsePackets()).isZero();
        assertThat(new WeakFrames(7, 5).send(-30, 10, 1).count(Fate.MISSED)).isEqualTo(10);
    }
}
