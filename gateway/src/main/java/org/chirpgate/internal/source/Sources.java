package org.chirpgate.internal.source;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** All the open sources of a gateway. */
public final class Sources implements AutoCloseable {
    /** How long a connection may be silent before it is made again. */
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    static final Duration LONGEST_RETRY = Duration.ofSeconds(5);

    /** An address, and the inlet that its samples go to. */
    public record Feed(SourceAddress address, Inlet inlet) {}

    private final List<Source> open = new ArrayList<>();
    private final Map<Inlet, TcpSource> tunable = new HashMap<>();

    private Sources() {}

    /**
     * Opens the sources, without waiting for any radio.
     *
     * @throws IOException if a port or a file cannot be opened
     */
    public static Sources open(List<Feed> feeds) throws IOException {
        return open(feeds, PATIENCE);
    }

    static Sources open(List<Feed> feeds, Duration patience) throws IOException {
        Sources sources = new Sources();
        try {
            sources.openAll(feeds, patience);
            return sources;
        } catch (IOException | RuntimeException e) {
            sources.close();
            throw e;
        }
    }

    private void openAll(List<Feed> feeds, Duration patience) throws IOException {
        Map<InetSocketAddress, List<Feed>> vitaPorts = new LinkedHashMap<>();
        for (Feed feed : feeds) {
            SourceAddress address = feed.address();
            Inlet inlet = feed.inlet();
            switch (address.transport()) {
                case RTL_TCP, TCP -> {
                    TcpSource source = new TcpSource(address, inlet, patience);
                    open.add(source);
                    tunable.put(inlet, source);
                }
                case UDP ->
                    open.add(UdpSource.open(
                            address,
                            new GnuRadioDatagrams(inlet, address.options().header())));
                case VITA49 ->
                    vitaPorts
                            .computeIfAbsent(address.socketAddress(), port -> new ArrayList<>())
                            .add(feed);
                case ZMQ -> open.add(ZeroMqSource.open(address, inlet, patience));
                case STDIN -> open.add(PipeSource.open(System.in, inlet, Objects.requireNonNull(inlet.tuning())));
                case FILE -> open.add(FileSource.open(address, inlet));
            }
        }
        for (List<Feed> sharing : vitaPorts.values()) {
            List<VitaStream> streams = sharing.stream()
                    .map(feed -> new VitaStream(feed.inlet(), feed.address()))
                    .toList();
            open.add(UdpSource.open(sharing.getFirst().address(), new VitaDatagrams(streams)));
        }
    }

    /** Tunes the rtl_tcp radio that fills an inlet. */
    public void tune(Inlet inlet, Tuning tuning) {
        Objects.requireNonNull(tunable.get(inlet)).tune(tuning);
    }

    @Override
    public void close() {
        open.forEach(Source::close);
        open.clear();
    }
}
