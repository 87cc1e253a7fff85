package org.chirpgate.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.lang.management.ManagementFactory;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.peers.Peers;
import org.chirpgate.internal.radio.Tap;
import org.chirpgate.internal.rehearsal.LoopbackServer;
import org.chirpgate.internal.rehearsal.Rxpk;
import org.chirpgate.internal.simulate.Air;
import org.chirpgate.internal.simulate.Transmission;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command as a process of its own, since it reads standard input and takes signals. */
class RunCommandTest {
    private static final byte[] CLIP = new Air(
                    250e3,
                    868.1e6,
                    0.05,
                    List.of(Transmission.of(7, new byte[] {1, 2, 3})
                            .startSeconds(0.02)
                            .build()),
                    1)
            .next(25_000, SampleFormat.CS8)
            .array();

    @TempDir
    Path folder;

    private Process process;
    private boolean outputIsRead = true;

    private void start(String... flags) throws IOException {
        List<String> command = new ArrayList<>();
        command.add(ProcessHandle.current().info().command().orElseThrow());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName(), "run"));
        command.addAll(List.of("--rate=250k", "--center=868.1M", "--format=cs8", "--sf=7", "--json"));
        command.addAll(List.of(flags));
        process = new ProcessBuilder(command)
                .redirectOutput(outputIsRead ? Redirect.to(folder.resolve("out").toFile()) : Redirect.PIPE)
                .redirectError(folder.resolve("err").toFile())
                .start();
    }

    @AfterEach
    void kill() {
        process.destroyForcibly();
    }

    private int exitCode() throws InterruptedException {
        assertThat(process.waitFor(90, TimeUnit.SECONDS)).isTrue();
        return process.exitValue();
    }

    @Test
    void standardInputIsDecodedToItsEndThoughANamedPipeHasNoReader() throws Exception {
        Peers.run("mkfifo", folder.resolve("unread"));
        start(
                "--source",
                "-",
                "--channel",
                "868.1M",
                "--pcap",
                folder.resolve("unread").toString());
        try (OutputStream in = process.getOutputStream()) {
            in.write(CLIP);
            in.write(CLIP);
        }
        assertThat(exitCode()).isZero();
        assertThat(Files.readAllLines(folder.resolve("out")))
                .hasSize(2)
                .allMatch(line -> line.contains("\"payload\":\"010203\""));
        assertThat(folder.resolve("err"))
                .content()
                .contains(
                        "standard input: 50000 samples",
                        "packets: 2 good",
                        "waiting for a program to read",
                        "pcap: 2 packets left out")
                .containsPattern("(?m)^\\d{4}-\\d\\d-\\d\\dT[\\d:.]{12}\\S+ INFO ready");
    }

    @Test
    void aConcentratorsFileReachesItsServerDespiteAFullDiskAndSigtermEndsInSuccess() throws Exception {
        assumeTrue(Files.exists(Path.of("/dev/full")), "this system has no /dev/full");
        List<Rxpk> forwarded = new CopyOnWriteArrayList<>();
        try (ServerSocket radio = Tap.listen(0);
                LoopbackServer server = new LoopbackServer(forwarded::add)) {
            Path file = Files.writeString(folder.resolve("global_conf.json"), """
                    {"SX130x_conf": {"radio_0": {"enable": true, "freq": 868500000},
                                     "chan_multiSF_0": {"enable": true, "radio": 0, "if": -400000}},
                     "gateway_conf": {"gateway_ID": "0016C001FF000001", "server_address": "127.0.0.1",
                                      "serv_port_up": %s}}
                    """.formatted(
                            server.uri().replaceAll(".*:", "")));
            start(
                    "--config",
                    file.toString(),
                    "--pcap=/dev/full",
                    "--source",
                    "tcp://127.0.0.1:" + radio.getLocalPort());
            try (Socket link = radio.accept()) {
                link.getOutputStream().write(CLIP);
                Tap.await(() -> !forwarded.isEmpty());
                process.destroy();
                assertThat(exitCode()).isZero();
            }
        }
        assertThat(forwarded).map(Rxpk::data).containsExactly("AQID");
        assertThat(Files.readAllLines(folder.resolve("out"))).hasSize(1);
        assertThat(forwarded.getFirst().rssiDbm())
                .as("by the SNR, as the radio is not calibrated")
                .isCloseTo((int) (forwarded.getFirst().snrDb() - 123), within(2));
        assertThat(folder.resolve("err"))
                .content()
                .contains(
                        "packets: 1 good",
                        "private_gateways_down",
                        "downlink_path_constraint",
                        "cannot write /dev/full",
                        "pcap: 1 packet left out");
    }

    @Test
    void anUnreadStandardOutputHoldsUpNeitherTheCaptureNorTheSummary() throws Exception {
        // Their lines are more than a pipe holds.
        int packets = 400;
        long captureBytes = 24 + packets * (16 + 15 + 3);
        Path pcap = folder.resolve("a.pcap");
        outputIsRead = false;
        start("--source", "-", "--channel", "868.1M", "--pcap", pcap.toString());
        for (int i = 0; i <= packets; i++) {
            process.getOutputStream().write(CLIP);
        }
        process.getOutputStream().flush();
        Tap.await(() -> pcap.toFile().length() >= captureBytes);
        process.toHandle().destroy();

        assertThat(exitCode()).isZero();
        assertThat(folder.resolve("err")).content().containsPattern("standard output: \\d+ packets left out");
    }
}
