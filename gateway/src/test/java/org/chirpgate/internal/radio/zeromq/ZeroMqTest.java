package org.chirpgate.internal.radio.zeromq;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.live.Sources;
import org.chirpgate.internal.radio.SourceAddress;
import org.chirpgate.internal.radio.Tap;
import org.junit.jupiter.api.Test;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZMQ;

class ZeroMqTest {
    private static final byte[] SAMPLE = {1, 2, 3, 4, 5, 6, 7, 8};

    /** An offset, the key "t", a tuple of a double and a vector of two bytes, and the source id false. */
    private static final byte[] TAG = HexFormat.of()
            .parseHex("0000000000000000" + "02000174" + "0c00000002" + "043ff0000000000000" + "0a000000000201000708"
                    + "01");

    private static byte[] tagged(long offset, byte[]... tags) {
        byte[] header = ByteBuffer.allocate(19)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putShort((short) 0x5FF0)
                .put((byte) 1)
                .putLong(offset)
                .putLong(tags.length)
                .array();
        return Tap.join(header, Tap.join(tags), SAMPLE);
    }

    private static Sources open(Tap tap, String address) throws IOException {
        return Sources.open(List.of(new Sources.Feed(SourceAddress.parse(address), tap.queue)), Duration.ofSeconds(1));
    }

    @Test
    void tagsAreSkippedAndTheirOffsetsShowLossAndRestarts() {
        Tap tap = new Tap(SampleFormat.CF32);
        ZeroMqMessages messages = new ZeroMqMessages(tap.queue);
        for (byte[] message : List.of(tagged(100), tagged(101, TAG, TAG), new byte[3], tagged(110), tagged(0))) {
            messages.read(ByteBuffer.wrap(message));
        }
        assertThat(tap.bytes()).isEqualTo(Tap.join(SAMPLE, SAMPLE, SAMPLE, SAMPLE));
        assertThat(tap.marks()).containsExactly("8 missing at 16", "restart at 24");
        assertThat(tap.discarded()).isOne();
    }

    @Property(seed = "5", tries = 2000)
    void aDamagedMessageIsWholeSamplesOrCounted(@ForAll long seed) {
        Tap tap = new Tap(SampleFormat.CF32);
        ByteBuffer message = ByteBuffer.wrap(Tap.damaged(tagged(0, TAG, TAG), seed));
        new ZeroMqMessages(tap.queue).read(message);
        assertThat(tap.discarded() == 1 ? tap.bytes().length : message.remaining())
                .isZero();
    }

    @Test
    void aPublisherIsHeardBehindItsKeyAndAgainAfterARestart() throws IOException {
        Tap tap = new Tap(SampleFormat.CF32);
        ZContext first = new ZContext();
        ZMQ.Socket publisher = first.createSocket(SocketType.PUB);
        int port = publisher.bindToRandomPort("tcp://127.0.0.1");
        try (Sources sources = open(tap, "zmq://127.0.0.1:" + port + "?key=iq");
                ZContext second = new ZContext()) {
            Tap.await(() -> publisher.sendMore("other")
                    && publisher.send(new byte[8])
                    && publisher.sendMore("iq")
                    && publisher.send(SAMPLE)
                    && tap.bytes().length > 0);
            first.close();
            Tap.await(() -> tap.queue.problem().startsWith("nothing comes"));
            int before = tap.bytes().length;

            ZMQ.Socket again = second.createSocket(SocketType.PUB);
            again.bind("tcp://127.0.0.1:" + port);
            Tap.await(() -> again.sendMore("iq") && again.send(SAMPLE) && tap.bytes().length > before);
            assertThat(tap.bytes()).startsWith(SAMPLE).doesNotContain(0);
            assertThat(tap.marks()).contains("restart at " + before);
            assertThat(tap.discarded()).isZero();
        }
    }

    @Test
    void aPushSinkIsHeard() throws IOException {
        Tap tap = new Tap(SampleFormat.CF32);
        try (ZContext context = new ZContext()) {
            ZMQ.Socket pusher = context.createSocket(SocketType.PUSH);
            int port = pusher.bindToRandomPort("tcp://127.0.0.1");
            try (Sources sources = open(tap, "zmq://127.0.0.1:" + port + "?socket=pull")) {
                Tap.await(() -> pusher.send(SAMPLE, ZMQ.DONTWAIT) && tap.bytes().length > 0);
                assertThat(tap.bytes()).startsWith(SAMPLE);
            }
        }
    }

    @Test
    void aHandshakeThatStallsIsTriedAgainBeforeTheRadioCountsAsSilent() throws IOException {
        Tap tap = new Tap(SampleFormat.CF32);
        try (ServerSocket mute = Tap.listen(0);
                Sources sources = Sources.open(
                        List.of(new Sources.Feed(
                                SourceAddress.parse("zmq://127.0.0.1:" + mute.getLocalPort()), tap.queue)),
                        Duration.ofMinutes(5));
                Socket stalled = mute.accept()) {
            mute.setSoTimeout(20_000);
            try (Socket again = mute.accept()) {
                assertThat(again.getPort()).isNotEqualTo(stalled.getPort());
            }
        }
    }
}
