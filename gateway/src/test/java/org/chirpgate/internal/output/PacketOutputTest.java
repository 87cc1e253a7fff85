package org.chirpgate.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.chirpgate.Channel;
import org.chirpgate.Packet;
import org.chirpgate.internal.peers.Peers;
import org.chirpgate.internal.transmit.Downlink;
import org.chirpgate.internal.transmit.DownlinkReport;
import org.chirpgate.internal.transmit.Requests;
import org.chirpgate.internal.transmit.Result;
import org.chirpgate.internal.transmit.Start;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PacketOutputTest {
    private static final String UPLINK = "40f17dbe4900020001954378762b11ff0d";
    private static final Instant TIME = Instant.ofEpochSecond(0x6000_0000, 5000);

    @Test
    void jsonHasThePromisedKeys() throws IOException {
        String line = print(
                new PacketOutput.Settings(true, null, Set.of(), -60), "a \"b\"\n", packet(UPLINK, 0x34, Packet.Crc.OK));
        ObjectMapper json = new ObjectMapper();
        assertThat(line.lines()).hasSize(1);
        assertThat(json.readTree(line)).isEqualTo(json.readTree("""
                {"start":1.25,"end":1.5,"radio":0,"freq":868100000,"bw":125000,"sf":7,"cr":"4/5","ldro":false,
                 "inverted":false,"sync":52,"crc":"ok","snr":7.5,"rssi":-90.0,"cfo":-1234.6,
                 "payload":"40f17dbe4900020001954378762b11ff0d","time":"2021-01-14T08:25:36.000005Z","file":"a \\"b\\"\\n"}
                """));
    }

    @Test
    void theTableShowsLoRaWanFieldsOnlyWhereTheyCanBeTrusted() throws IOException {
        String table = print(
                new PacketOutput.Settings(false, null, Set.of(0x34, 0x12), 0),
                null,
                packet(UPLINK, 0x34, Packet.Crc.OK),
                packet(UPLINK, 0x34, Packet.Crc.BAD),
                packet(UPLINK, 0x12, Packet.Crc.OK),
                packet(UPLINK, 0x2B, Packet.Crc.OK));
        assertThat(table.lines().map(line -> line.strip().replaceAll(" +", " ")))
                .containsExactly(
                        "start/s freq/MHz bw/kHz SF CR sync CRC SNR RSSI CFO/Hz type DevAddr FCnt payload",
                        "1.250 868.1000 125 7 4/5 0x34 ok 7.5 -30.0 -1235 UnconfUp 49be7df1 2 " + UPLINK,
                        "1.250 868.1000 125 7 4/5 0x34 bad 7.5 -30.0 -1235 - - - " + UPLINK,
                        "1.250 868.1000 125 7 4/5 0x12 ok 7.5 -30.0 -1235 - - - " + UPLINK);
    }

    @Test
    void theCaptureIsLoRaTapVersion0WithoutBadPackets(@TempDir Path folder) throws IOException {
        Path pcap = folder.resolve("x.pcap");
        print(
                new PacketOutput.Settings(false, pcap, Set.of(), -60),
                null,
                packet("ffff", 0x34, Packet.Crc.BAD),
                packet("abcd", 0x34, Packet.Crc.OK));
        assertThat(HexFormat.of().formatHex(Files.readAllBytes(pcap)))
                .isEqualTo("a1b2c3d40002000400000000000000000000ffff0000010e" + "600000000003d0950000001100000011"
                        + "0000000f33be27a0010731312a1e34" + "abcd");
    }

    @Test
    void downlinksAreInTheTableAndOnceSentInTheCaptureButNeverInTheJson(@TempDir Path folder) throws IOException {
        byte[] ack = HexFormat.of().parseHex("60f17dbe4920070001020304");
        Downlink downlink = new Downlink(new Start.Now(), 869_525_000, 27, Requests.lora(9, 125e3), ack);
        Consumer<PacketOutput> both = output -> {
            output.write(new DownlinkReport("", downlink, Result.TOO_LATE, 1_250_000, Double.NaN, -0.012, 0, TIME));
            output.write(new DownlinkReport("", downlink, Result.SENT, 2_250_000, 14, 0.988, 0.025, TIME));
        };
        assertThat(print(new PacketOutput.Settings(true, null, Set.of(), 0), both))
                .isEmpty();
        Path pcap = folder.resolve("x.pcap");
        String frame = " - UnconfDown 49be7df1 7 60f17dbe4920070001020304 ";
        assertThat(print(new PacketOutput.Settings(false, pcap, Set.of(), 0), both)
                        .lines()
                        .skip(1)
                        .map(line -> line.strip().replaceAll(" +", " ")))
                .containsExactly(
                        "1.250 869.5250 125 9 4/5 0x34 tx - -" + frame
                                + "(too_late, margin -12 ms, duty cycle 0.0 % used)",
                        "2.250 869.5250 125 9 4/5 0x34 tx - 14.0" + frame
                                + "(sent, margin 988 ms, duty cycle 2.5 % used)");
        assertThat(HexFormat.of().formatHex(Files.readAllBytes(pcap)).substring(48))
                .isEqualTo("60000000000000050000001b0000001b" + "0000000f33d3e60801090000000034"
                        + "60f17dbe4920070001020304");
    }

    @ParameterizedTest
    @CsvSource({"-38, -15, -38", "-120, -10, -120", "-90, 7, -90", "200, 7, 0"})
    void wiresharkShowsTheRssiOfThePacket(double rssiDb, double snrDb, int shown, @TempDir Path folder)
            throws Exception {
        Path pcap = folder.resolve("x.pcap");
        Channel channel = Channel.of(868_100_000, 125e3);
        print(
                new PacketOutput.Settings(false, pcap, Set.of(), 0),
                null,
                new Packet(0, 0, channel, 1, 2, 7, 5, false, 0x34, Packet.Crc.OK, UPLINK, snrDb, rssiDb, 0));
        assertThat(Peers.run(Peers.find("tshark"), "-V", "-r", pcap.toString())).contains("Packet: " + shown + " dBm");
    }

    @Property(seed = "5", tries = 500)
    void onlyWholeDataFramesShowAnAddress(@ForAll @IntRange(max = 7) int type, @ForAll @Size(max = 30) byte[] rest) {
        String hex =
                HexFormat.of().toHexDigits((byte) (type << 5)) + HexFormat.of().formatHex(rest);
        boolean whole = type >= 2 && type <= 5 && rest.length >= 11 && rest.length >= 11 + (rest[4] & 15);
        assertThat(LoRaWanHeader.of(packet(hex, 0x34, Packet.Crc.OK))
                        .map(LoRaWanHeader::devAddr)
                        .orElse(""))
                .hasSize(whole ? 8 : 0);
    }

    private static Packet packet(String hex, int sync, Packet.Crc crc) {
        return new Packet(
                0, 0, Channel.of(868_100_000, 125e3), 1.25, 1.5, 7, 5, false, sync, crc, hex, 7.5, -30, -1234.56);
    }

    private static String print(PacketOutput.Settings settings, String file, Packet... packets) throws IOException {
        return print(
                settings, output -> List.of(packets).forEach(packet -> output.write(packet, List.of(), TIME, file)));
    }

    private static String print(PacketOutput.Settings settings, Consumer<PacketOutput> writing) throws IOException {
        PrintStream original = System.out;
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        System.setOut(new PrintStream(printed));
        try (PacketOutput output = new PacketOutput(settings)) {
            writing.accept(output);
        } finally {
            System.setOut(original);
        }
        return printed.toString(UTF_8);
    }
}
