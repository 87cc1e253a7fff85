package org.chirpgate.internal.config;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.chirpgate.AnyChannel;
import org.chirpgate.Channel;
import org.chirpgate.FskChannel;
import org.chirpgate.internal.config.Configuration.General;
import org.chirpgate.internal.config.Configuration.RadioEntry;
import org.chirpgate.internal.kernels.BackendChoice;
import org.chirpgate.internal.live.ForwardFilter;
import org.chirpgate.internal.live.GatewaySettings;
import org.chirpgate.internal.live.RadioSetup;
import org.chirpgate.internal.output.PacketOutput;
import org.chirpgate.internal.radio.SourceAddress;
import org.chirpgate.internal.radio.Transport;
import org.chirpgate.internal.radio.Tuning;
import org.chirpgate.internal.region.ChannelChoice;
import org.chirpgate.internal.region.ChannelSyntax;
import org.chirpgate.internal.region.Region;
import org.chirpgate.internal.region.RegionNames;
import org.chirpgate.internal.region.Sx128x;
import org.chirpgate.internal.server.Eui;
import org.chirpgate.internal.server.ForwarderSettings;
import org.chirpgate.internal.server.Protocol;
import org.slf4j.LoggerFactory;

/** The settings that a file and the flags give together. */
public record MergedSettings(GatewaySettings gateway, PacketOutput.Settings output) {
    static final int MAX_RADIOS = 16;

    /**
     * Lays the flags over a file, and checks all that can be checked before anything is opened.
     *
     * @throws IllegalArgumentException if the gateway could not work
     * @throws IOException if a recording cannot be opened
     */
    public static MergedSettings of(Configuration file, Flags flags) throws IOException {
        General general = flags.general().over(file.general());
        List<RadioSetup> radios = radios(file, flags);
        List<ForwarderSettings> servers = Servers.of(file, flags, general.gatewayId(), radios);
        checkBands(radios, servers.stream().anyMatch(server -> server.address().protocol() == Protocol.BASICS_STATION));
        return of(file, general, radios, servers);
    }

    /** Returns the settings of a feed, which has a gateway's radios and its id. It reads no server from the file. */
    public static MergedSettings ofFeed(Configuration file, Flags flags) throws IOException {
        General general = flags.general().over(file.general());
        List<RadioSetup> radios = radios(file, flags);
        require(
                general.gatewayId() != null,
                "a feed needs the gateway's EUI: give --gateway-id with the 16 digits that it is registered by");
        require(
                radios.stream().allMatch(radio -> radio.transmit() == null),
                "a feed only receives: take the transmitter out of the file");
        checkBands(radios, false);
        if (!file.servers().isEmpty() || general.http() != null) {
            LoggerFactory.getLogger(MergedSettings.class)
                    .warn("a feed has no servers and no status page: give those to the workers");
        }
        return of(file, general, radios, List.of());
    }

    /** Returns the settings of a worker, which has no radios of its own, and servers that still lack their gateway id. */
    public static MergedSettings ofWorker(Configuration file, Flags flags) {
        General general = flags.general().over(file.general());
        require(
                flags.sources().size() == 1 && file.radios().isEmpty(),
                "a worker reads one topic and no radio: give each radio a feed");
        require(flags.transmitters().isEmpty(), "a worker only receives: leave out --transmit");
        require(general.gatewayId() == null, "a worker takes each gateway's id from its feed: give it there");
        require(
                flags.signal().over(file.signal()).equals(SignalSettings.NONE),
                "a worker takes each radio's band, channels and RSSI offset from its feed: give them there");
        return of(file, general, List.of(), Servers.of(file, flags, new Eui(0), List.of()));
    }

    private static MergedSettings of(
            Configuration file, General general, List<RadioSetup> radios, List<ForwarderSettings> servers) {
        ForwardFilter filter = general.syncWords().isEmpty()
                ? file.filter()
                : new ForwardFilter(general.syncWords(), file.filter().verdicts(), false);
        return new MergedSettings(
                new GatewaySettings(
                        radios,
                        servers,
                        filter,
                        Objects.toString(general.gatewayId(), ""),
                        general.http(),
                        new BackendChoice(Objects.requireNonNullElse(general.backend(), "auto"), general.devices()),
                        Objects.requireNonNullElse(
                                general.threads(), Runtime.getRuntime().availableProcessors()),
                        file.transmitSettings()),
                // Each radio adds its own RSSI offset.
                new PacketOutput.Settings(
                        general.json(),
                        general.pcap(),
                        general.syncWords(),
                        0,
                        radios.isEmpty()
                                || radios.stream()
                                        .anyMatch(radio -> radio.choice().asksForFsk()),
                        Objects.requireNonNullElse(
                                general.pcapMegabytes(), PacketOutput.Settings.DEFAULT_PCAP_MEGABYTES)));
    }

    private static List<RadioSetup> radios(Configuration file, Flags flags) {
        List<RadioEntry> entries = new ArrayList<>(flags.sources().isEmpty() ? file.radios() : List.of());
        for (String source : flags.sources()) {
            int index = entries.size();
            RadioEntry own = index < file.radios().size() ? file.radios().get(index) : null;
            entries.add(new RadioEntry(
                    SourceAddress.parse(source),
                    own == null ? SignalSettings.NONE : own.signal(),
                    own == null ? null : own.transmit()));
        }
        require(!entries.isEmpty(), "no radio is given: add one such as --source rtl_tcp://localhost:1234");
        require(entries.size() <= MAX_RADIOS, entries.size() + " radios are too many: give at most " + MAX_RADIOS);
        List<RadioSetup> radios = new ArrayList<>();
        Set<String> names = new HashSet<>();
        for (RadioEntry entry : Pairing.of(entries, flags.transmitters())) {
            SignalSettings signal = flags.signal().over(entry.signal().over(file.signal()));
            SourceAddress source =
                    entry.source().orElse(signal.rateHz(), signal.centerHz(), signal.format(), signal.ppm());
            require(
                    names.add(source.toString()) || source.transport() == Transport.FILE,
                    source + " is given for two radios: give each its own "
                            + (source.transport() == Transport.SOAPY
                                    ? "?serial="
                                    : "port or, for VITA-49, its own ?stream=ID"));
            double rssiOffsetDb = Objects.requireNonNullElse(signal.rssiOffsetDb(), 0.0);
            require(Math.abs(rssiOffsetDb) <= 300, "the RSSI offset is not from -300 to 300 dB");
            List<AnyChannel> plan = signal.choice().isEmpty() ? file.plan() : List.of();
            radios.add(new RadioSetup(
                    Objects.requireNonNullElse(signal.combine(), false) ? source.combined() : source,
                    signal.choice(),
                    plan.stream().map(channel -> narrowed(channel, signal)).toList(),
                    rssiOffsetDb,
                    entry.transmit()));
        }
        return radios;
    }

    /** A concentrator's single-SF channel keeps its SF, whatever the flags say. */
    private static AnyChannel narrowed(AnyChannel channel, SignalSettings signal) {
        return channel instanceof Channel lora && lora.spreadingFactors().size() > 1
                ? signal.choice().apply(lora)
                : channel;
    }

    /** Radios may share one list of channels, so a named channel need only lie in the band of one that has it. */
    private static void checkBands(List<RadioSetup> radios, boolean planWillCome) throws IOException {
        Set<AnyChannel> heard = new HashSet<>();
        for (RadioSetup radio : radios) {
            require(
                    radio.hasChannels() || planWillCome,
                    radio.address() + " has no channels: give --region, such as EU868, or --channel");
            Tuning nominal = radio.tuning();
            // A context packet may yet move the band of a VITA-49 stream.
            boolean mayMove = radio.address().transport() == Transport.VITA49
                    && radio.address().options().centerHz() == null;
            if (nominal == null || !radio.hasChannels() || mayMove) {
                heard.addAll(radio.wantedChannels());
                continue;
            }
            Tuning tuning = nominal.actual(radio.ppmInSoftware());
            try {
                radio.radio(tuning);
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(radio.address() + ": " + e.getMessage(), e);
            }
            List<AnyChannel> inBand = radio.wantedChannels().stream()
                    .filter(channel -> channel.fitsIn(tuning.rateHz(), tuning.centerHz()))
                    .toList();
            require(
                    !radio.tunesItself() || inBand.containsAll(radio.neededChannels()),
                    radio.address() + " cannot hear all these channels at once: choose its part with --center, or "
                            + fewer(radio));
            heard.addAll(inBand);
        }
        Sx128x.caveat(heard).ifPresent(LoggerFactory.getLogger(MergedSettings.class)::warn);
        for (RadioSetup radio : radios) {
            require(
                    !radio.choice().fsk() || planWillCome || heard.stream().anyMatch(FskChannel.class::isInstance),
                    ChannelChoice.NO_FSK);
            for (AnyChannel channel : radio.namedChannels()) {
                if (!heard.contains(channel) && !radio.neededChannels().contains(channel)) {
                    LoggerFactory.getLogger(MergedSettings.class)
                            .warn(
                                    "chan_FSK is left out: {} lies outside the band of {}",
                                    ChannelSyntax.format(channel),
                                    radio.address());
                    continue;
                }
                require(
                        heard.contains(channel),
                        "channel " + ChannelSyntax.format(channel) + " lies outside the band of " + radio.address()
                                + ": check the channel, --center and --rate");
            }
        }
    }

    private static String fewer(RadioSetup radio) {
        Region region = radio.plan().isEmpty() ? radio.choice().region() : null;
        List<String> parts = region == null ? List.of() : RegionNames.forOneRtlSdr(region);
        if (!parts.isEmpty()) {
            return "use --region " + String.join(" or ", parts);
        }
        return radio.address().options().rateHz() == null ? "give fewer" : "give fewer, or a higher --rate";
    }

    static void require(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }
}
