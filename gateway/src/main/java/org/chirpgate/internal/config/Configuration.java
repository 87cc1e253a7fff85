package org.chirpgate.internal.config;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.chirpgate.AnyChannel;
import org.chirpgate.internal.live.ForwardFilter;
import org.chirpgate.internal.radio.SourceAddress;
import org.chirpgate.internal.radio.TransmitAddress;
import org.chirpgate.internal.server.Eui;
import org.chirpgate.internal.server.ForwarderSettings.Credentials;
import org.chirpgate.internal.server.ForwarderSettings.Intervals;
import org.chirpgate.internal.server.ForwarderSettings.Location;
import org.chirpgate.internal.server.ForwarderSettings.QueueLimits;
import org.chirpgate.internal.server.ServerAddress;
import org.chirpgate.internal.transmit.TransmitSettings;
import org.jspecify.annotations.Nullable;

/**
 * What a file says.
 *
 * @param signal the defaults of all radios
 * @param plan a concentrator's channels, for radios that name none
 */
public record Configuration(
        General general,
        SignalSettings signal,
        List<RadioEntry> radios,
        List<ServerEntry> servers,
        List<AnyChannel> plan,
        ForwardFilter filter,
        @Nullable Location location,
        TransmitSettings transmitSettings) {

    public static final Configuration NONE = new Configuration(
            General.NONE,
            SignalSettings.NONE,
            List.of(),
            List.of(),
            List.of(),
            ForwardFilter.DEFAULT,
            null,
            TransmitSettings.NONE);

    /** The settings of the whole gateway that flags can give too. What is not said is null, false or empty. */
    public record General(
            @Nullable Eui gatewayId,
            @Nullable String http,
            @Nullable String backend,
            List<Integer> devices,
            @Nullable Integer threads,
            boolean json,
            @Nullable Path pcap,
            @Nullable Integer pcapMegabytes,
            Set<Integer> syncWords) {
        static final General NONE = new General(null, null, null, List.of(), null, false, null, null, Set.of());

        General over(General under) {
            return new General(
                    SignalSettings.first(gatewayId, under.gatewayId),
                    SignalSettings.first(http, under.http),
                    SignalSettings.first(backend, under.backend),
                    // Indices belong to a back end's own list, so they do not carry over to another.
                    devices.isEmpty()
                                    && (backend == null
                                            || backend.equals(Objects.requireNonNullElse(under.backend, "auto")))
                            ? under.devices
                            : devices,
                    SignalSettings.first(threads, under.threads),
                    json || under.json,
                    SignalSettings.first(pcap, under.pcap),
                    SignalSettings.first(pcapMegabytes, under.pcapMegabytes),
                    syncWords.isEmpty() ? under.syncWords : syncWords);
        }
    }

    /** One radio. */
    record RadioEntry(
            SourceAddress source,
            SignalSettings signal,
            @Nullable TransmitAddress transmit) {}

    /** One server. A {@code downPort} of 0 means that of the address. */
    record ServerEntry(
            ServerAddress address, Credentials credentials, int downPort, Intervals intervals, QueueLimits queue) {}

    /**
     * Reads a file of either kind.
     *
     * @throws IllegalArgumentException if it cannot be read, which no restart cures, or is wrong at some line
     */
    public static Configuration read(Path file) {
        try {
            Document document = Document.read(file);
            return document.isJson() ? GlobalConf.read(document) : TomlConf.read(document);
        } catch (IOException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }
}
