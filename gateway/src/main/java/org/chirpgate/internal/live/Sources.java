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
import org.chirpgate.internal.radio.soapy.SoapySink;
import org.chirpgate.internal.radio.soapy.SoapySource;
import org.chirpgate.internal.radio.tx.RadioTransmitter;
import org.chirpgate.internal.radio.tx.SocketSink;
import org.chirpgate.internal.radio.tx.TcpOutlet;
import org.chirpgate.internal.radio.udp.GnuRadioDatagrams;
import org.chirpgate.internal.radio.udp.UdpSource;
import org.chirpgate.internal.radio.vita49.VitaDatagrams;
import org.chirpgate.internal.radio.vita49.VitaStream;
import org.chirpgate.internal.radio.zeromq.ZeroMqOutlet;
import org.chirpgate.internal.radio.zeromq.ZeroMqSource;
import org.jspecify.annotations.Nullable;
import org.zeromq.ZMQ;

/** All the open sources of a gateway, and the ports of its transmitters. */
public final class Sources implements AutoCloseable {
    /** How long a connection may be silent before it is made again. */
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    /** An address, the queue that its samples go to, and the transmitter that counts them, if there is one. */
    public record Feed(
            SourceAddress address,
            SampleQueue queue,
            @Nullable RadioTransmitter transmitter) {
        public Feed(SourceAddress address, SampleQueue queue) {
            this(address, queue, null);
        }
    }

    private final List<Source> open = new ArrayList<>();
    private final Map<SampleQueue, Source.Tunable> tunable = new HashMap<>();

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
            RadioTransmitter transmitter = feed.transmitter();
            boolean shared = transmitter != null && transmitter.address().isIn(address);
            if (transmitter != null && !shared) {
                open.add(openSink(transmitter, queue, patience));
            }
            switch (address.transport()) {
                case SOAPY -> {
                    SoapySource source = new SoapySource(
                            address,
                            queue,
                            patience,
                            transmitter != null && shared ? new SoapySink(transmitter, patience) : null);
                    open.add(source);
                    tunable.put(queue, source);
                }
                case RTL_TCP, TCP -> {
                    TcpSource.Handshake handshake = address.transport() == Transport.RTL_TCP
                            ? tuning -> new RtlTcpHandshake(tuning, address.options(), queue)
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

    /** A transmitter that cannot work as it is configured ends its radio, so that the gateway does not run on mute. */
    private static Source openSink(RadioTransmitter transmitter, SampleQueue queue, Duration patience)
            throws IOException {
        SourceAddress place = transmitter.address().place();
        if (place.transport() == Transport.SOAPY) {
            return new SoapySink(transmitter, patience).open(reason -> queue.end(place + ": " + reason));
        }
        InetSocketAddress socket = place.socketAddress();
        if (socket.isUnresolved()) {
            throw new IOException("cannot listen at " + place + ": the host name is not known");
        }
        try {
            return SocketSink.open(
                    transmitter, place.transport() == Transport.ZMQ ? new ZeroMqOutlet(socket) : new TcpOutlet(socket));
        } catch (IOException e) {
            throw new IOException("cannot listen at " + place + ": " + e.getMessage(), e);
        }
    }

    /** Tunes the rtl_tcp or local radio that fills a queue. */
    public void tune(SampleQueue queue, Tuning tuning) {
        Objects.requireNonNull(tunable.get(queue)).tune(tuning);
    }

    @Override
    public void close() {
        open.forEach(Source::close);
        open.clear();
    }
}
