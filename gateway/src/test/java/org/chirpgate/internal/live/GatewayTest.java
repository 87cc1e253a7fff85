package org.chirpgate.internal.live;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.chirpgate.Channel;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.kernels.BackendChoice;
import org.chirpgate.internal.radio.SourceAddress;
import org.chirpgate.internal.radio.Tap;
import org.chirpgate.internal.radio.vita49.Difi;
import org.chirpgate.internal.region.ChannelChoice;
import org.chirpgate.internal.region.Polarity;
import org.chirpgate.internal.rehearsal.LoopbackServer;
import org.chirpgate.internal.rehearsal.Rxpk;
import org.chirpgate.internal.server.Eui;
import org.chirpgate.internal.server.ForwarderSettings;
import org.chirpgate.internal.server.Uplink;
import org.chirpgate.internal.simulate.Air;
import org.chirpgate.internal.simulate.Transmission;
import org.chirpgate.internal.status.RadioStatus;
import org.chirpgate.internal.transmit.TransmitSettings;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The whole gateway between radios that misbehave and a server, on one narrow channel to keep it quick. */
class GatewayTest {
    private static final double RATE_HZ = 250e3;
    private static final int CLIP_SAMPLES = 25_000;
    private static final String RAW = "?rate=250k&center=868.1M&format=cs8";
    private static final byte[] GREETING = "RTL0\0\0\0\5\0\0\0\35".getBytes(US_ASCII);

    /** When the frame ends in a clip. */
    private static final double END_MICROS = frame("a", 868_100_000).endSeconds() * 1e6;

    private final List<Rxpk> forwarded = new CopyOnWriteArrayList<>();
    private final LoopbackServer server = new LoopbackServer(forwarded::add);
    private final ServerSocket radio = Tap.listen(0);
    private final DatagramSocket sender = new DatagramSocket(0, Tap.LOOPBACK);
    private Consumer<Uplink> listener = uplink -> {};
    private Gateway gateway;
    private FutureTask<Void> running;

    GatewayTest() throws IOException {}

    private static Transmission frame(String letter, long freqHz) {
        return Transmission.of(7, letter.repeat(12).getBytes(US_ASCII))
                .channel(freqHz, 125e3)
                .startSeconds(0.02)
                .build();
    }

    /** A tenth of a second with one frame. */
    private static byte[] clip(String letter, double rateHz, double centerHz, long freqHz, SampleFormat format) {
        return new Air(rateHz, centerHz, 0.05, List.of(frame(letter, freqHz)), 1)
                .next((int) (rateHz / 10), format)
                .array();
    }

    private static byte[] clip(String letter) {
        return clip(letter, RATE_HZ, 868.1e6, 868_100_000, SampleFormat.CS8);
    }

    private String tcp(ServerSocket socket) {
        return "tcp://127.0.0.1:" + socket.getLocalPort() + RAW;
    }

    private void start(String... sources) throws IOException {
        ChannelChoice choice = new ChannelChoice(
                null, List.of(Channel.of(868_100_000, 125e3)), List.of(7), Polarity.NORMAL, Channel.Ldro.AUTO, null);
        gateway = new Gateway(
                new GatewaySettings(
                        Stream.of(sources)
                                .map(source -> new RadioSetup(SourceAddress.parse(source), choice, List.of(), -100))
                                .toList(),
                        List.of(ForwarderSettings.of(server.uri(), new Eui(1))),
                        ForwardFilter.DEFAULT,
                        "",
                        null,
                        BackendChoice.of("vector"),
                        1,
                        TransmitSettings.NONE),
                listener,
                downlink -> {});
        running = new FutureTask<>(() -> {
            gateway.run(false);
            return null;
        });
        Thread.ofPlatform().daemon().start(running);
    }

    @AfterEach
    void stop() throws Exception {
        gateway.stop();
        running.get(90, TimeUnit.SECONDS);
        server.close();
        radio.close();
        sender.close();
    }

    private RadioStatus status(int index) {
        return gateway.status().radios().get(index);
    }

    private String awaitLetters(int count) {
        Tap.await(() -> forwarded.size() >= count);
        return String.join(
                "",
                forwarded.stream()
                        .map(uplink -> new String(Base64.getDecoder().decode(uplink.data()), 0, 1, US_ASCII))
                        .toList());
    }

    private double tmst(int index) {
        return forwarded.get(index).tmst();
    }

    private void send(int port, byte[] datagram) {
        try {
            sender.send(new DatagramPacket(datagram, datagram.length, Tap.LOOPBACK, port));
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }

    /** Starts with a radio on UDP, and knows that its port is open when the TCP radio listed after it connects. */
    private Socket startListening(String... sources) throws IOException {
        start(Stream.concat(Stream.of(sources), Stream.of(tcp(radio))).toArray(String[]::new));
        return radio.accept();
    }

    /** Cuts a clip into ten datagrams with GNU Radio's counter. */
    private static List<byte[]> counted(byte[] clip, long first) {
        List<byte[]> datagrams = new ArrayList<>();
        for (int i = 0, size = clip.length / 10; i < 10; i++) {
            datagrams.add(ByteBuffer.allocate(8 + size)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putLong(first + i)
                    .put(clip, i * size, size)
                    .array());
        }
        return datagrams;
    }

    @Test
    void tmstIsTheSampleCountAndRssiIsCalibrated() throws IOException {
        byte[] first = clip("a");
        byte[] second = clip("b");
        start(tcp(radio));
        try (Socket link = radio.accept()) {
            link.getOutputStream().write(first);
            link.getOutputStream().write(second);
            assertThat(awaitLetters(2)).isEqualTo("ab");
        }
        assertThat(tmst(0)).isCloseTo(END_MICROS, within(4.0));
        assertThat(tmst(1)).isCloseTo(END_MICROS + 100_000, within(4.0));
        assertThat(forwarded.getFirst().rssiDbm()).isBetween(-120, -117);
    }

    @Test
    void tmstGoesForwardOverARestartAndAStall() throws IOException {
        start(tcp(radio));
        try (Socket link = radio.accept()) {
            link.getOutputStream().write(clip("a"));
            link.getOutputStream().write(1);
        }
        try (Socket link = radio.accept()) {
            link.getOutputStream().write(clip("b"));
            Tap.await(() -> status(0).disconnects() == 2);
            assertThat(status(0).streaming()).isFalse();
            link.getOutputStream().write(clip("c"));
            assertThat(awaitLetters(3)).isEqualTo("abc");
        }
        assertThat(tmst(1) - tmst(0)).as("the pause before connecting again").isGreaterThan(250_000);
        assertThat(tmst(2) - tmst(1)).as("the stall").isGreaterThan(700_000);
    }

    @Test
    void datagramFaultsKeepTimeTrueAcrossTheWrapOfTmst() throws IOException {
        int port = Tap.freeUdpPort();
        List<byte[]> first = counted(clip("a"), 1);
        List<byte[]> second = counted(clip("b"), 300_001);
        List<byte[]> third = counted(clip("c"), 430_001);
        first.add(3, first.remove(4));
        first.add(5, first.get(2));
        first.add(6, new byte[11]);
        second.remove(0);
        try (Socket idle = startListening("udp://127.0.0.1:" + port + RAW + "&header=counter")) {
            Stream.of(first, second, third).flatMap(List::stream).forEach(datagram -> send(port, datagram));
            assertThat(awaitLetters(3)).isEqualTo("abc");
        }
        assertThat(tmst(1)).isCloseTo(3000e6 + END_MICROS, within(4.0));
        assertThat(tmst(2)).isCloseTo(4300e6 + END_MICROS - 0x1p32, within(4.0));
        assertThat(status(0).discardedDatagrams()).isEqualTo(2);
        assertThat(status(0).lostSamples()).isEqualTo((430_010 - 29) * 2500L);
    }

    @Test
    void aFrameThatTwoRadiosHearGoesOnceWhileAThirdRadioIsAbsent() throws IOException {
        byte[] both = clip("a");
        try (ServerSocket other = Tap.listen(0)) {
            start(tcp(radio), "udp://127.0.0.1:" + Tap.freeUdpPort() + RAW, tcp(other));
            try (Socket first = radio.accept();
                    Socket second = other.accept()) {
                first.getOutputStream().write(both);
                second.getOutputStream().write(both);
                second.getOutputStream().write(clip("b"));
                assertThat(awaitLetters(2)).isEqualTo("ab");
                Tap.await(() -> gateway.status().repeats() == 1);
            }
        }
        assertThat(status(1).problem()).isEqualTo("no samples are arriving");
    }

    @Test
    void contextPacketsSetAndChangeTheBandAndTimeCarriesOver() throws IOException {
        int port = Tap.freeUdpPort();
        byte[] wide = clip("b", 500e3, 868e6, 868_100_000, SampleFormat.CS8);
        start("vita49://127.0.0.1:" + port);
        Tap.await(() -> {
            send(port, new byte[1]);
            return status(0).discardedDatagrams() > 0;
        });
        assertThat(status(0).problem()).isEqualTo("waiting for its rate and centre");
        sendVita(port, RATE_HZ, 868.1e6, clip("a"));
        awaitLetters(1);
        sendVita(port, RATE_HZ, 433e6, clip("x"));
        Tap.await(() -> status(0).problem().startsWith("no channel lies in the band"));
        sendVita(port, 500e3, 868e6, wide);
        assertThat(awaitLetters(2)).isEqualTo("ab");
        assertThat(tmst(1) - tmst(0)).isGreaterThan(199_990);
        assertThat(gateway.statistics().goodPackets()).isEqualTo(2);
    }

    @Test
    void aRadioThatChangesItsBandCostsAnotherNoFrame() throws IOException {
        int port = Tap.freeUdpPort();
        byte[] cut = clip("a");
        int half = (int) (0.04 * RATE_HZ) * 2;
        try (Socket link = startListening("vita49://127.0.0.1:" + port)) {
            link.getOutputStream().write(cut, 0, half);
            Tap.await(() -> gateway.statistics().samples() == half / 2);
            sendVita(port, RATE_HZ, 868.1e6, new byte[10_000]);
            Tap.await(() -> status(0).radio() != null);
            link.getOutputStream().write(cut, half, cut.length - half);
            assertThat(awaitLetters(1)).isEqualTo("a");
        }
    }

    private void sendVita(int port, double rateHz, double centerHz, byte[] clip) {
        send(port, Difi.context(1, rateHz, centerHz, Difi.INT8));
        for (int i = 0; i < clip.length / 10_000; i++) {
            send(port, Difi.data(1, i, 0, Arrays.copyOfRange(clip, i * 10_000, (i + 1) * 10_000)));
        }
    }

    @Test
    void aServersPlanRetunesAnRtlSdr() throws IOException {
        start("rtl_tcp://127.0.0.1:" + radio.getLocalPort() + "?rate=250k");
        try (Socket link = radio.accept()) {
            link.getOutputStream().write(GREETING);
            link.getOutputStream().write(clip("a", RATE_HZ, 868.1e6, 868_100_000, SampleFormat.CU8));
            awaitLetters(1);
            gateway.channelPlan(List.of(Channel.of(923_200_000, 125e3)));
            try (Socket next = radio.accept()) {
                next.getOutputStream().write(GREETING);
                assertThat(ByteBuffer.wrap(next.getInputStream().readNBytes(10)).getInt(6))
                        .isEqualTo(923_200_000);
                next.getOutputStream().write(clip("b", RATE_HZ, 923.2e6, 923_200_000, SampleFormat.CU8));
                assertThat(awaitLetters(2)).isEqualTo("ab");
            }
        }
        assertThat(forwarded.getLast().freqHz()).isEqualTo(923_200_000);
        assertThat(tmst(1)).isGreaterThan(tmst(0) + 100_000);
    }

    @Test
    void inputFasterThanTheMachineIsShedAndTimeStaysTrue() throws IOException {
        CompletableFuture<Void> held = new CompletableFuture<>();
        CompletableFuture<Void> machine = new CompletableFuture<>();
        listener = uplink -> {
            held.complete(null);
            machine.join();
        };
        byte[] last = clip("b");
        start(tcp(radio));
        try (Socket link = radio.accept()) {
            link.getOutputStream().write(clip("a"));
            held.join();
            link.getOutputStream().write(new byte[600 * last.length]);
            Tap.await(() -> status(0).samples() == 601 * CLIP_SAMPLES);
            long kept = status(0).samples() - status(0).shedSamples();
            assertThat(kept).isLessThan(90 * CLIP_SAMPLES);
            machine.complete(null);
            Tap.await(() -> gateway.statistics().samples() > kept - 300_000);
            link.getOutputStream().write(last);
            assertThat(awaitLetters(2)).isEqualTo("ab");
        } finally {
            machine.complete(null);
        }
        assertThat(tmst(1)).isCloseTo(60.1e6 + END_MICROS, within(4.0));
        assertThat(Summary.of(gateway.status())).contains("shed: " + status(0).shedSamples());
    }

    @Test
    void aStopDeliversAFrameThatHasOnlyJustEnded() throws Exception {
        int samples = (int) Math.ceil(END_MICROS * 1e-6 * RATE_HZ);
        start(tcp(radio));
        try (Socket link = radio.accept()) {
            link.getOutputStream().write(clip("a"), 0, 2 * samples);
            Tap.await(() -> status(0).samples() == samples);
            gateway.stop();
            running.get(90, TimeUnit.SECONDS);
        }
        assertThat(awaitLetters(1)).isEqualTo("a");
    }

    @Test
    void aCrystalThatTheSourceCannotCorrectIsAllowedFor() throws IOException {
        double fast = 1 + 50e-6;
        start(tcp(radio) + "&ppm=50");
        try (Socket link = radio.accept()) {
            link.getOutputStream().write(clip("a", RATE_HZ * fast, 868.1e6 * fast, 868_100_000, SampleFormat.CS8));
            link.getOutputStream().write(new byte[CLIP_SAMPLES]);
            assertThat(awaitLetters(1)).isEqualTo("a");
        }
        assertThat(forwarded.getFirst().freqHz()).isEqualTo(868_100_000);
        assertThat(tmst(0)).isCloseTo(END_MICROS, within(4.0));
    }

    @ParameterizedTest
    @CsvSource({"1, CU8", "2, CS16"})
    void theSecondGreetingOfRspTcpIsSkippedAndTellsTheFormat(int code, SampleFormat format) throws IOException {
        start("rtl_tcp://127.0.0.1:" + radio.getLocalPort() + "?rate=250k");
        try (Socket link = radio.accept()) {
            link.getOutputStream().write(GREETING);
            link.getOutputStream()
                    .write(ByteBuffer.allocate(45)
                            .put("RSP0".getBytes(US_ASCII))
                            .putInt(1)
                            .putInt(20, code)
                            .array());
            link.getOutputStream().write(clip("a", RATE_HZ, 868.1e6, 868_100_000, format));
            assertThat(awaitLetters(1)).isEqualTo("a");
        }
    }
}
