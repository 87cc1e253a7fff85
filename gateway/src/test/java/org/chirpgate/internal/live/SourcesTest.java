package org.chirpgate.internal.live;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.radio.FileSource;
import org.chirpgate.internal.radio.SourceAddress;
import org.chirpgate.internal.radio.Tap;
import org.chirpgate.internal.radio.Tuning;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The sources on real sockets and files. */
class SourcesTest {
    private static final byte[] GREETING = "RTL0\0\0\0\5\0\0\0\35".getBytes(US_ASCII);
    private static final Duration PATIENT = Duration.ofMinutes(2);

    private static Sources open(Tap tap, String address, Duration patience) throws IOException {
        return Sources.open(List.of(new Sources.Feed(SourceAddress.parse(address), tap.queue)), patience);
    }

    private static String commands(Socket link, int count) throws IOException {
        link.setSoTimeout(90_000);
        return HexFormat.of().formatHex(link.getInputStream().readNBytes(5 * count));
    }

    @Test
    void rtlTcpIsSetUpAndItsGreetingIsNotSamples() throws IOException {
        Tap tap = new Tap(new Tuning(2e6, 867.8e6, SampleFormat.CU8));
        byte[] samples = Tap.random(300_000, 1);
        try (ServerSocket radio = Tap.listen(0);
                Sources sources =
                        open(tap, "rtl_tcp://:" + radio.getLocalPort() + "?gain=29.7&ppm=-3&bias_tee=on", PATIENT);
                Socket link = radio.accept()) {
            link.setTcpNoDelay(true);
            link.getOutputStream().write(GREETING, 0, 5);
            link.getOutputStream().write(Tap.join(GREETING, samples), 5, 10);
            assertThat(commands(link, 6))
                    .isEqualTo("02001e8480" + "05fffffffd" + "0133b993c0" + "0300000001" + "0400000129" + "0e00000001");
            link.getOutputStream().write(samples, 3, samples.length - 3);
            assertThat(tap.awaitBytes(samples.length)).isEqualTo(samples);
        }
    }

    @Test
    void rtlTcpWaitsForATuningAndConnectsAgainForAnother() throws IOException {
        Tap tap = new Tap((Tuning) null);
        try (ServerSocket radio = Tap.listen(0);
                Sources sources = open(tap, "rtl_tcp://:" + radio.getLocalPort() + "?gain=auto", PATIENT)) {
            sources.tune(tap.queue, new Tuning(2e6, 0x1111, SampleFormat.CU8));
            try (Socket link = radio.accept()) {
                link.getOutputStream().write(GREETING);
                assertThat(commands(link, 3)).isEqualTo("02001e8480" + "0100001111" + "0300000000");
                sources.tune(tap.queue, new Tuning(2e6, 0x2222, SampleFormat.CU8));
                try (Socket next = radio.accept()) {
                    next.getOutputStream().write(GREETING);
                    assertThat(commands(next, 2)).endsWith("0100002222");
                }
            }
        }
    }

    @Test
    void anotherKindOfServerIsNamedAndGivesNoSamples() throws IOException {
        Tap tap = new Tap(SampleFormat.CU8);
        try (ServerSocket radio = Tap.listen(0);
                Sources sources = open(tap, "rtl_tcp://:" + radio.getLocalPort(), PATIENT);
                Socket link = radio.accept()) {
            link.getOutputStream().write(Tap.random(60_000, 1));
            Tap.await(() -> !tap.queue.problem().isEmpty());
            assertThat(tap.queue.problem()).startsWith("the server is not rtl_tcp");
            assertThat(tap.bytes()).isEmpty();
        }
    }

    @Test
    void aRadioThatIsAbsentThenRestartsThenStallsIsReachedEachTime() throws IOException {
        Tap tap = new Tap(SampleFormat.CS16);
        int port;
        try (ServerSocket reserved = Tap.listen(0)) {
            port = reserved.getLocalPort();
        }
        try (Sources sources = open(tap, "tcp://127.0.0.1:" + port, Duration.ofSeconds(1))) {
            Tap.await(() -> tap.queue.problem().startsWith("cannot connect"));
            try (ServerSocket radio = Tap.listen(port)) {
                try (Socket link = radio.accept()) {
                    link.getOutputStream().write(new byte[] {1, 2, 3, 4, 99});
                }
                try (Socket stalling = radio.accept()) {
                    stalling.getOutputStream().write(new byte[] {5, 6, 7, 8});
                    try (Socket last = radio.accept()) {
                        assertThat(tap.queue.problem()).contains("sends nothing");
                        last.getOutputStream().write(new byte[] {9, 10, 11, 12});
                        assertThat(tap.awaitBytes(12)).containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12);
                    }
                }
            }
        }
        assertThat(tap.marks()).containsExactly("restart at 4", "restart at 8");
    }

    @Test
    void aLargeDatagramArrivesWholeAndABusyPortIsNamed() throws IOException {
        Tap tap = new Tap(SampleFormat.CF32);
        int port = Tap.freeUdpPort();
        byte[] samples = Tap.random(60_000, 1);
        try (Sources sources = open(tap, "udp://127.0.0.1:" + port, PATIENT);
                DatagramSocket sender = new DatagramSocket(0, Tap.LOOPBACK)) {
            sender.send(new DatagramPacket(samples, samples.length, Tap.LOOPBACK, port));
            assertThat(tap.awaitBytes(samples.length)).isEqualTo(samples);
            assertThatThrownBy(() -> open(tap, "udp://127.0.0.1:" + port, PATIENT))
                    .isInstanceOf(IOException.class)
                    .hasMessageStartingWith("cannot listen on udp://127.0.0.1:" + port);
        }
    }

    @Test
    void aRecordingIsPlayedWithItsGapsAndNoFasterThanRealTime(@TempDir Path folder) throws IOException {
        byte[] samples = Tap.random(40_000, 1);
        Files.write(folder.resolve("a b.sigmf-data"), samples);
        Path meta = Files.writeString(folder.resolve("a b.sigmf-meta"), """
                {"global": {"core:datatype": "ci8", "core:sample_rate": 100000, "core:version": "1.0.0"},
                 "captures": [{"core:sample_start": 0, "core:global_index": 0, "core:frequency": 868e6},
                              {"core:sample_start": 500, "core:global_index": 800, "core:frequency": 868e6}]}
                """);
        Tap tap = new Tap(FileSource.tuning(SourceAddress.parse(meta.toString())));
        long beganNanos = System.nanoTime();
        try (Sources sources = open(tap, "file:" + meta, PATIENT)) {
            assertThat(tap.awaitBytes(samples.length)).isEqualTo(samples);
            assertThat(System.nanoTime() - beganNanos).isGreaterThan(190_000_000);
            Tap.await(tap.queue::exhausted);
        }
        assertThat(tap.queue.tuning()).isEqualTo(new Tuning(1e5, 868e6, SampleFormat.CS8));
        assertThat(tap.marks()).containsExactly("300 missing at 1000");
    }
}
