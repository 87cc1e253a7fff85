package org.chirpgate.internal.rehearsal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.chirpgate.internal.kernels.BackendChoice;
import org.chirpgate.internal.peers.Peers;
import org.junit.jupiter.api.Test;

class JoinTest {
    /** Has lora-packet check the frames so far, and make the next. */
    private static byte[] next(List<byte[]> frames) throws Exception {
        Stream<String> hex = frames.stream().map(HexFormat.of()::formatHex);
        return HexFormat.of()
                .parseHex(Peers.node(
                        "lorawan.js", Stream.concat(Stream.of("join"), hex).toArray()));
    }

    /** Both ends, as lora-packet plays them. It sees each frame as it came off the air. */
    private static final class LoraPacket implements JoinFrames {
        private final List<byte[]> received = new CopyOnWriteArrayList<>();
        private final byte[] request = next(List.of());

        LoraPacket() throws Exception {}

        private byte[] answer(byte[] frame) {
            received.add(frame);
            try {
                return next(received);
            } catch (Exception | AssertionError e) {
                throw new IllegalStateException(e);
            }
        }

        @Override
        public byte[] joinRequest() {
            return request;
        }

        @Override
        public byte[] joinAccept(byte[] joinRequest) {
            return answer(joinRequest);
        }

        @Override
        public byte[] confirmedUplink(byte[] joinAccept) {
            return answer(joinAccept);
        }

        @Override
        public byte[] acknowledgement(byte[] confirmedUplink) {
            return answer(confirmedUplink);
        }

        @Override
        public void checkAcknowledgement(byte[] acknowledgement) {
            answer(acknowledgement);
        }
    }

    @Test
    void aDeviceJoinsAndIsAcknowledgedFromSamplesToSamples() throws Exception {
        LoraPacket frames = new LoraPacket();
        Join join = new Join(frames, line -> {});
        Score score =
                new Rehearsal(10, false, BackendChoice.of("vector"), 2, null, join).run(uplink -> {}, seconds -> {});
        assertThat(join.faults()).isEmpty();
        assertThat(frames.received).hasSize(4);
        assertThat(score.faults()).isEmpty();
    }

    @Test
    void loraPacketAcceptsTheDemosOwnFrames() throws Exception {
        DemoFrames demo = new DemoFrames();
        byte[] accept = demo.joinAccept(demo.joinRequest());
        byte[] uplink = demo.confirmedUplink(accept);
        byte[] ack = demo.acknowledgement(uplink);
        assertThat(next(List.of(demo.joinRequest(), accept, uplink, ack))).isEqualTo(ack);
        demo.checkAcknowledgement(ack);
        ack[ack.length - 1] ^= 1;
        assertThatIllegalStateException().isThrownBy(() -> demo.checkAcknowledgement(ack));
    }
}
