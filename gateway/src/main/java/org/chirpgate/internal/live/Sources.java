package org.chirpgate.internal.live;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.chirpgate.internal.radio.FileSource;
import org.chirpgate.internal.radio.PipeSource;
import org.chirpgate.internal.radio.SampleQueue;
import org.chirpgate.internal.radio.Source;
import org.chirpgate.internal.radio.SourceAddress;
import org.chirpgate.internal.radio.TcpSource;
import org.chirpgate.internal.radio.Transport;
import org.chirpgate.internal.radio.Tuning;
import org.chirpgate.internal.radio.rtltcp.RtlTcpHandshake;
import org.chirpgate.internal.radio.udp.GnuRadioDatagrams;
import org.chirpgate.internal.radio.udp.UdpSource;
import org.chirpgate.internal.radio.vita49.VitaDatagrams;
import org.chirpgate.internal.radio.vita49.VitaStream;
import org.chirpgate.internal.radio.zeromq.ZeroMqSource;

/** All the open sources of a gateway. */
public final class Sources implements AutoCloseable {
    /** How long a connection may be silent before it is made again. */
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    /** An address, and the queue that its samples go to. */
    public record Feed(SourceAddress address, SampleQueue queue) {}

    private final List<Source> open = new ArrayList<>();
    private final Map<SampleQueue, TcpSource> tunable = new HashMap<>();

    private Sources() {}

    /**
     * Opens the sources, without waiting for any radio.
     *
     * @throws IOException if a port or a file cannot be opened
     */
    public static Sources open(List<Feed> feeds) throws IOException {
        return open(feeds, PATIENCE);
    }

    public static Sources open(List<Feed> feeds, Duration patience) throws IOException {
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
            SampleQueue queue = feed.queue();
            switch (address.transport()) {
                case RTL_TCP, TCP -> {
                    TcpSource.Handshake handshake = address.transport() == Transport.RTL_TCP
                            ? tuning -> new RtlTcpHandshake(tuning, address.options())
                            : null;
                    TcpSource source = new TcpSource(address, queue, patience, handshake);
                    open.add(source);
                    tunable.put(queue, source);
                }
                case UDP ->
                    open.add(UdpSource.open(
                            address,
                            new GnuRadioDatagrams(queue, address.options().header())));
                case VITA49 ->
                    vitaPorts
                            .computeIfAbsent(address.socketAddress(), port -> new ArrayList<>())
                            .add(feed);
                case ZMQ -> open.add(ZeroMqSource.open(address, queue, patience));
                case STDIN -> open.add(PipeSource.open(System.in, queue, Objects.requireNonNull(queue.tuning())));
                case FILE -> open.add(FileSource.open(address, queue));
            }
        }
        for (List<Feed> sharing : vitaPorts.values()) {
            List<VitaStream> streams = sharing.stream()
                    .map(feed -> new VitaStream(feed.queue(), feed.address()))
                    .toList();
            open.add(UdpSource.open(sharing.getFirst().address(), new VitaDatagrams(streams)));
        }
    }

    /** Tunes the rtl_tcp radio that fills a queue. */
    public void tune(SampleQueue queue, Tuning tuning) {
        Objects.requireNonNull(tunable.get(queue)).tune(tuning);
    }

    @Override
    public void close() {
        open.forEach(Source::close);
        open.clear();
    }
}
