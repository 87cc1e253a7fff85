package org.chirpgate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.chirpgate.Scene.channel;
import static org.chirpgate.Scene.good;
import static org.chirpgate.Scene.payloads;

import java.nio.ByteBuffer;
import java.util.List;
import org.chirpgate.internal.simulate.Transmission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Two symbols are missing from the last block, where an error in the payload can cancel one in the CRC. */
class MissingSymbolsTest {
    private static final double RATE_HZ = 250e3;
    private static final double GAP_SYMBOLS = 2.3;

    @ParameterizedTest
    @CsvSource({"7, 5", "7, 6", "9, 5"})
    void lostSamplesGiveNoWrongPacket(int sf, int codingRate) {
        Scene scene = new Scene(channel(sf, sf));
        for (int i = 0; i < 200; i++) {
            scene.add(scene.next(sf, 4 + i % 9).codingRate(codingRate).snrDb(5));
        }
        ByteBuffer samples = scene.samples();
        int end = samples.limit();
        double symbolSamples = 2 << sf;
        List<Packet> packets = scene.receive(1, receiver -> {
            for (int i = 0; i < scene.frames().size(); i++) {
                double from = scene.frames().get(i).endSeconds() * RATE_HZ - (3.15 + i % 3) * symbolSamples;
                receiver.push(0, samples.limit(8 * (int) from));
                receiver.skip(0, (int) (GAP_SYMBOLS * symbolSamples));
                samples.limit(end).position(samples.position() + 8 * (int) (GAP_SYMBOLS * symbolSamples));
            }
            receiver.push(0, samples);
        });
        assertThat(packets).hasSize(200);
        assertThat(good(packets)).isSubsetOf(payloads(scene.frames()));
    }

    /** Nine bytes leave two nibbles for the last block at SF9. A chip reads one such frame in four, by luck. */
    @Test
    void whatOnlyThePaddingLeavesOpenIsNoDoubt() {
        Scene scene = new Scene(channel(9, 9));
        double symbol = 512 / 125e3;
        for (int i = 0; i < 40; i++) {
            Transmission.Builder frame = scene.next(9, 9).snrDb(5);
            double from = frame.build().endSeconds() - frame.build().startSeconds() - 2 * symbol;
            scene.add(frame.gain(t -> t < from ? 1 : 0));
        }
        assertThat(good(scene.receive())).isSubsetOf(payloads(scene.frames())).hasSizeGreaterThan(20);
    }
}
