package org.chirpgate.internal.cli;

import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.chirpgate.AnyChannel;
import org.chirpgate.Channel;
import org.chirpgate.internal.region.ChannelSyntax;
import org.chirpgate.internal.simulate.FrameBuilder;
import org.chirpgate.internal.simulate.SimulatedFrame;
import org.chirpgate.internal.simulate.Traffic;
import org.chirpgate.internal.simulate.Transmission;
import org.chirpgate.internal.simulate.Variation;
import org.chirpgate.internal.text.Decimals;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code simulate} that say what is sent, when, and with what flaws. */
final class TrafficOptions {
    static final double MAX_SECONDS = 86_400;
    private static final double QUIET_SECONDS = 0.05;

    @Option(
            names = "--seconds",
            paramLabel = "S",
            description = "Length of the recording. Default: 10, or all of --count.")
    @Nullable
    Double seconds;

    @Option(
            names = "--per-second",
            paramLabel = "N",
            description = "Frames a second at random times; 0 gives noise. Default: 10.")
    @Nullable
    Double perSecond;

    @Option(names = "--count", paramLabel = "N", description = "Send N frames one after another instead.")
    @Nullable
    Integer count;

    @Option(
            names = "--start",
            paramLabel = "S",
            description = "With --count, when the first begins, to a fraction of a sample.")
    @Nullable
    Double startSeconds;

    @Option(
            names = "--payload",
            paramLabel = "HEX",
            description = "0 to 255 bytes for every frame. Default: LoRaWAN uplinks.")
    @Nullable
    String payloadHex;

    @Option(names = "--cr", paramLabel = "4/N", description = "Coding rate, 4/5 to 4/8. Default: 4/5.")
    @Nullable
    String codingRate;

    @Option(names = "--no-crc", description = "Send no payload CRC.")
    boolean noCrc;

    @Option(names = "--preamble", paramLabel = "N", description = "Preamble symbols of LoRa. Default: 8.")
    int preambleSymbols = 8;

    @Option(
            names = "--sync",
            paramLabel = "0xNN",
            converter = Converters.SyncWord.class,
            description = "Sync word. Default: 0x34.")
    int syncWord = 0x34;

    @Option(
            names = "--snr",
            paramLabel = "DB",
            description = "SNR in the bandwidth. Default: 3 to 15 dB above each mode's floor.")
    @Nullable
    Double snrDb;

    @Option(
            names = "--ppm",
            paramLabel = "PPM",
            description = "Crystal error, which moves carrier and symbol clock. Default: random, up to 20.")
    @Nullable
    Double ppm;

    @Option(
            names = "--cfo",
            paramLabel = "HZ",
            converter = Converters.Frequency.class,
            description = "A further carrier offset.")
    double cfoHz;

    @Option(names = "--drift", paramLabel = "HZ/S", description = "Carrier drift within each frame.")
    double driftHzPerSecond;

    @Option(
            names = "--fading",
            paramLabel = "HZ",
            description = "Rayleigh fading of this Doppler spread; walking gives 4 at 868 MHz.")
    double dopplerHz;

    @Option(names = "--linewidth", paramLabel = "HZ", description = "Phase noise: the width of each sender's carrier.")
    double linewidthHz;

    @Option(names = "--signed-sync", description = "Send sync nibbles from 8 up as an SX126x does.")
    boolean signedSync;

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same recording. Default: 1.")
    long seed = 1;

    List<SimulatedFrame> frames(List<AnyChannel> channels) {
        check();
        Traffic traffic = new Traffic(
                channels, new Traffic.Habits(payload(channels.getFirst()), this::changeLora, this::change), seed);
        if (count == null) {
            double length = Objects.requireNonNullElse(seconds, 10.0);
            double rate = Objects.requireNonNullElse(perSecond, 10.0);
            require("--seconds times --per-second", length * rate, 0, PacketAnnotations.MAX_PACKETS);
            return traffic.poisson(length, rate);
        }
        List<SimulatedFrame> frames = traffic.inTurn(count, Objects.requireNonNullElse(startSeconds, QUIET_SECONDS));
        require("the time that --count takes", seconds(frames), 0, MAX_SECONDS);
        double end = seconds(frames);
        return frames.stream().filter(frame -> frame.startSeconds() < end).toList();
    }

    /** Returns the length of the recording that holds some {@link #frames}. */
    double seconds(List<SimulatedFrame> frames) {
        return seconds != null ? seconds : count == null ? 10 : frames.getLast().endSeconds() + QUIET_SECONDS;
    }

    private void check() {
        if (count == null ? startSeconds != null : perSecond != null) {
            throw new IllegalArgumentException("give either --per-second, or --count with or without --start");
        }
        require("--seconds", seconds, 0, MAX_SECONDS);
        require("--per-second", perSecond, 0, 10_000);
        require("--count", count, 1, PacketAnnotations.MAX_PACKETS);
        require("--start", startSeconds, 0, MAX_SECONDS);
        require("--preamble", preambleSymbols, 1, 65_535);
        require("--snr", snrDb, -100, 100);
        require("--ppm", ppm, -1000, 1000);
        require("--cfo", cfoHz, -1e6, 1e6);
        require("--drift", driftHzPerSecond, -1e5, 1e5);
        require("--fading", dopplerHz, 0, Variation.MAX_SPREAD_HZ);
        require("--linewidth", linewidthHz, 0, Variation.MAX_SPREAD_HZ);
    }

    private byte @Nullable [] payload(AnyChannel channel) {
        Channel.ImplicitHeader implicit = channel instanceof Channel lora ? lora.implicitHeader() : null;
        if (implicit != null && (noCrc || codingRate != null)) {
            throw new IllegalArgumentException(
                    "--implicit holds the coding rate and the CRC: write it as 12,4/8,nocrc");
        }
        if (payloadHex == null) {
            return null;
        }
        if (payloadHex.length() % 2 != 0 || !payloadHex.matches("\\p{XDigit}{0,510}")) {
            throw new IllegalArgumentException("--payload needs 0 to 255 bytes in hexadecimal, such as 48656c6c6f");
        }
        if (implicit != null && implicit.length() != payloadHex.length() / 2) {
            throw new IllegalArgumentException("--payload and --implicit differ in length: make them agree");
        }
        return HexFormat.of().parseHex(payloadHex);
    }

    private void changeLora(Transmission.Builder frame) {
        frame.preambleSymbols(preambleSymbols).syncWord(syncWord).signedSync(signedSync);
        if (codingRate != null) {
            frame.codingRate(ChannelSyntax.codingRate(codingRate));
        }
    }

    private void change(FrameBuilder<?> frame) {
        frame.cfoHz(cfoHz).driftHzPerSecond(driftHzPerSecond).fading(dopplerHz).linewidthHz(linewidthHz);
        if (noCrc) {
            frame.crc(false);
        }
        if (snrDb != null) {
            frame.snrDb(snrDb);
        }
        if (ppm != null) {
            frame.ppm(ppm);
        }
    }

    /** Refuses a flag that was given with a value outside its limits. */
    static void require(String what, @Nullable Number value, double min, double max) {
        if (value != null && !(value.doubleValue() >= min && value.doubleValue() <= max)) {
            throw new IllegalArgumentException(what + " is " + value + ": give a value from " + Decimals.upTo(min, 6)
                    + " to " + Decimals.upTo(max, 0));
        }
    }
}
