package org.chirpgate.internal.radio.tx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.live.Sources;
import org.chirpgate.internal.peers.Peers;
import org.chirpgate.internal.peers.StandardError;
import org.chirpgate.internal.radio.SampleQueue;
import org.chirpgate.internal.radio.SourceAddress;
import org.chirpgate.internal.radio.Tap;
import org.chirpgate.internal.radio.TransmitAddress;
import org.chirpgate.internal.radio.Tuning;
import org.chirpgate.internal.radio.zeromq.ZeroMqOutlet;
import org.chirpgate.internal.transmit.Transmitter.Outcome;
import org.chirpgate.internal.transmit.TxBurst;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZMQ;

/** The streams for GNU Radio. The host's clock stands still here: only received samples move them on. */
class SocketSinkTest {
    private static final double RATE_HZ = 250e3;
    private static final double CENTER_HZ = 868.1e6;
    private static final Chirps SIGNAL = new Chirps(868.12e6, 0.02);

    private final SampleQueue queue =
            new SampleQueue("radio", new Tuning(RATE_HZ, CENTER_HZ, SampleFormat.CS8), () -> 0);
    private final List<Outcome> outcomes = new CopyOnWriteArrayList<>();
    private final int port = Peers.freePort();
    private RadioTransmitter transmitter;
    private Sources sources;

    SocketSinkTest() throws IOException {}

    private void open(String scheme, String options) throws IOException {
        transmitter = new RadioTransmitter(TransmitAddress.parse(scheme + "://:" + port + options), queue, 0);
        // Nothing is sent to this source: the test fills the queue itself.
        SourceAddress idle = SourceAddress.parse("udp://:" + Tap.freeUdpPort());
        sources = Sources.open(List.of(new Sources.Feed(idle, queue, transmitter)));
    }

    @AfterEach
    void close() {
        if (sources != null) {
            sources.close();
        }
    }

    private void receive(int samples) {
        queue.write(ByteBuffer.allocate(2 * samples));
        transmitter.place(queue.clock().read().epoch(), 0);
    }

    private void send(long sample) {
        Tap.await(() -> transmitter.timing() != null);
        transmitter.send(new TxBurst(transmitter.timing().epoch(), sample, SIGNAL, ""), outcomes::add);
    }

    private Socket connect() throws IOException {
        Socket socket = new Socket(Tap.LOOPBACK, port);
        socket.setSoTimeout(90_000);
        return socket;
    }

    private ZMQ.Socket pull(ZContext context) {
        ZMQ.Socket reader = context.createSocket(SocketType.PULL);
        reader.setReceiveTimeOut(90_000);
        // JeroMQ's connecting side now and then never greets, and tries again only after this time.
        reader.setHandshakeIvl(3000);
        reader.connect("tcp://127.0.0.1:" + port);
        return reader;
    }

    private static float[] floats(byte[] bytes) {
        float[] iq = new float[bytes.length / Float.BYTES];
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().get(iq);
        return iq;
    }

    @Test
    void sampleNOfATcpStreamLiesBesideReceivedSampleN() throws IOException {
        open("tcp", "");
        assertThat(transmitter.problem()).contains("nothing reads");
        try (Socket reader = connect()) {
            // The lead comes before any sample is received, or a flowgraph that loops it back could never start.
            assertThat(reader.getInputStream().readNBytes(8 * 24_000)).containsOnly(0);
            receive(1000);
            send(44_000);
            receive(24_000);
            float[] stream = floats(reader.getInputStream().readNBytes(8 * 25_900));
            Chirps.assertSame(stream, SIGNAL.samples(RATE_HZ, CENTER_HZ, 20_000, 25_900));
            assertThat(outcomes).isEmpty();
            receive(25_000);
            Tap.await(() -> !outcomes.isEmpty());
            assertThat(outcomes).containsExactly(Outcome.SENT);
            sources.close();
            assertThat(reader.getInputStream().readAllBytes().length)
                    .as("no more than the lead")
                    .isLessThanOrEqualTo(8 * (50_000 + 25_000 - 49_900));
        }
    }

    @Test
    void aZeroMqStreamMayHaveItsOwnRateCentreFormatAndAdvance() throws IOException {
        open("zmq", "?rate=500k&center=868.2M&format=cs16&advance_us=100&lead_ms=20");
        try (ZContext context = new ZContext()) {
            ZMQ.Socket reader = pull(context);
            receive(100);
            send(20_000);
            assertThat(transmitter.reaches(868.2375e6, 868.3625e6)).isTrue();
            assertThat(transmitter.reaches(868.3375e6, 868.4625e6)).isFalse();
            ByteArrayOutputStream stream = new ByteArrayOutputStream();
            for (int received = 100; received < 26_000; received += 1000) {
                while (stream.size() < 4 * 2 * (received + 4000)) {
                    stream.write(reader.recv());
                }
                receive(1000);
            }
            float[] wanted = SIGNAL.samples(500e3, 868.2e6, 40_000 - 50, 52_000);
            ByteBuffer shorts = ByteBuffer.wrap(stream.toByteArray()).order(ByteOrder.LITTLE_ENDIAN);
            float[] got = new float[wanted.length];
            for (int i = 0; i < got.length; i++) {
                got[i] = shorts.getShort() / 32767f;
            }
            Chirps.assertSame(got, wanted);

            pull(context);
            Tap.await(() -> transmitter.problem().contains("second reader"));
        }
    }

    @Test
    void aZeroMqConnectionIsNoReaderUntilItHasGreeted() throws IOException {
        try (ZeroMqOutlet outlet = new ZeroMqOutlet(new InetSocketAddress(Tap.LOOPBACK, port));
                ZContext context = new ZContext()) {
            try (Socket mute = connect()) {
                assertThat(mute.getInputStream().read())
                        .as("the outlet's greeting")
                        .isEqualTo(0xFF);
                assertThat(outlet.accept()).isFalse();
            }
            pull(context);
            Tap.await(outlet::accept);
        }
    }

    @Test
    void aBurstThatTheReceivedSamplesOvertakeIsLateAndLeftOut() throws IOException {
        open("tcp", "");
        try (Socket reader = connect()) {
            receive(1000);
            send(44_000);
            receive(50_000);
            assertThat(reader.getInputStream().readNBytes(8 * 60_000)).containsOnly(0);
            assertThat(outcomes).containsExactly(Outcome.LATE);
        }
    }

    @Test
    void aReaderThatComesLateStartsAtThePresentAndReplacesOneThatHangs() throws IOException {
        open("tcp", "");
        receive(1_500_000);
        try (Socket hung = connect()) {
            assertThat(hung.getInputStream().read()).isZero();
            send(2_000_000);
            try (Socket reader = connect()) {
                assertThat(reader.getInputStream().readNBytes(8 * 24_000)).containsOnly(0);
                assertThat(outcomes).containsExactly(Outcome.FAILED);
                send(1_530_000);
                receive(15_000);
                Chirps.assertSame(
                        floats(reader.getInputStream().readNBytes(8 * 12_000)),
                        SIGNAL.samples(RATE_HZ, CENTER_HZ, 6000, 12_000));
                queue.jump(3_000_000, RATE_HZ);
                Tap.await(() -> transmitter.problem().contains("10 s behind"));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"tcp", "zmq"})
    void aPortInUseIsNamed(String scheme) throws IOException {
        try (ServerSocket taken = Tap.listen(port)) {
            assertThatIOException()
                    .isThrownBy(() -> open(scheme, ""))
                    .withMessageContainingAll(
                            "cannot listen at " + scheme + "://127.0.0.1:" + taken.getLocalPort(), "in use");
        }
    }

    @Test
    void aRecoveryIsLogged() throws IOException {
        open("tcp", "");
        receive(1000);
        transmitter.down("gone");
        String log = StandardError.during(() -> {
            try (Socket reader = connect()) {
                Tap.await(() -> transmitter.problem().isEmpty());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        assertThat(log).containsOnlyOnce("can transmit again");
    }
}
