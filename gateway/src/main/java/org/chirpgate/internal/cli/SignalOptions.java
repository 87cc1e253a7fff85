package org.chirpgate.internal.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.chirpgate.AnyChannel;
import org.chirpgate.Channel;
import org.chirpgate.internal.config.SignalSettings;
import org.chirpgate.internal.recording.SampleType;
import org.chirpgate.internal.region.ChannelChoice;
import org.chirpgate.internal.region.ChannelSyntax;
import org.chirpgate.internal.region.Polarity;
import org.chirpgate.internal.region.Region;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that describe samples and the channels in them. A flag that was not given is null or empty. */
final class SignalOptions {
    @Option(names = "--format", paramLabel = "FORMAT", description = "Sample format: cu8, cs8, cs16 or cf32.")
    @Nullable
    SampleType format;

    @Option(
            names = "--rate",
            paramLabel = "HZ",
            converter = Converters.Rate.class,
            description = "Sample rate, such as 2000000, 2e6 or 2M.")
    @Nullable
    Double rateHz;

    @Option(
            names = "--center",
            paramLabel = "HZ",
            converter = Converters.Center.class,
            description = "Frequency at the middle of the band, such as 867.8M.")
    @Nullable
    Double centerHz;

    @Option(
            names = "--region",
            paramLabel = "NAME",
            description = "Every channel of a plan that fits in the band: EU868, US915, AU915, AS923, IN865, KR920,"
                    + " EU433, CN470, CN779, RU864, a part such as US915-FSB2 or AS923-2,"
                    + " or Meshtastic-EU868 and its like.")
    @Nullable
    Region region;

    @Option(
            names = "--channel",
            paramLabel = "HZ:BW",
            description = "A channel's centre and bandwidth, such as 868.1M:125k, or 868.8M:fsk. May be repeated.")
    List<AnyChannel> channels = new ArrayList<>();

    @Option(names = "--fsk", description = "Take the region's FSK channels too. JSON lines of FSK have no LoRa keys.")
    boolean fsk;

    @Option(
            names = "--sf",
            paramLabel = "LIST",
            description = "Spreading factors from 5 to 12, such as 9, 7-12 or 7,9. Default: the region's, or 7-12.")
    @Nullable
    String spreadingFactors;

    @Option(names = "--inverted", description = "Frames have inverted IQ, as downlinks do.")
    boolean inverted;

    @Option(names = "--both-polarities", description = "Frames have normal or inverted IQ, which doubles the work.")
    boolean bothPolarities;

    @Option(names = "--ldro", paramLabel = "auto|on|off", description = "Low-data-rate optimisation. Default: auto.")
    Channel.@Nullable Ldro ldro;

    @Option(
            names = "--implicit",
            paramLabel = "HEADER",
            description = "Frames have no header: LENGTH[,4/N][,nocrc][,sx127x], such as 12,4/5. Add sx127x for SF6"
                    + " as that chip sends it.")
    Channel.@Nullable ImplicitHeader implicitHeader;

    @Nullable
    Polarity polarity() {
        return Polarity.of(inverted ? true : null, bothPolarities ? true : null);
    }

    ChannelChoice choice() {
        return new ChannelChoice(
                region,
                channels,
                spreadingFactors == null ? List.of() : ChannelSyntax.spreadingFactors(spreadingFactors),
                Objects.requireNonNullElse(polarity(), Polarity.NORMAL),
                ldro == null ? Channel.Ldro.AUTO : ldro,
                implicitHeader,
                fsk);
    }

    /** Returns these flags as settings of live radios, with the three that {@code decode} reads in its own way. */
    SignalSettings settings(@Nullable Double ppm, @Nullable Double rssiOffsetDb, boolean combine) {
        return new SignalSettings(
                rateHz,
                centerHz,
                format,
                ppm,
                region,
                channels,
                choice().spreadingFactors(),
                polarity(),
                ldro,
                implicitHeader,
                fsk ? true : null,
                rssiOffsetDb,
                combine ? true : null);
    }
}
