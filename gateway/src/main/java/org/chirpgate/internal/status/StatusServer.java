package org.chirpgate.internal.status;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpServerKeepAliveHandler;
import io.netty.handler.timeout.ReadTimeoutHandler;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.net.EventLoops;
import org.chirpgate.internal.server.Uplink;
import org.chirpgate.internal.text.Printable;
import org.slf4j.LoggerFactory;

/** Serves the status page, the metrics and the health route, on a thread of its own. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing waits for a timer or for a refused connection.
public final class StatusServer implements AutoCloseable {
    static final int MAX_CONNECTIONS = 64;
    private static final int MAX_BODY_BYTES = 1024;
    private static final int IDLE_SECONDS = 30;
    private static final Pattern ADDRESS = Pattern.compile("(?:(.+):|:)?(\\d{1,5})");

    private final EventLoopGroup loop;
    private final Monitor monitor;
    private final InetSocketAddress address;

    private StatusServer(EventLoopGroup loop, Monitor monitor, InetSocketAddress address) {
        this.loop = loop;
        this.monitor = monitor;
        this.address = address;
    }

    /**
     * Starts to listen.
     *
     * @param status called on the server's thread, a few times a second
     * @throws IOException with a one-line message if the address cannot be bound
     */
    public static StatusServer start(InetSocketAddress address, Supplier<GatewayStatus> status) throws IOException {
        Page page = Page.load();
        Monitor monitor = new Monitor(status);
        EventLoopGroup loop = EventLoops.single("status");
        loop.scheduleWithFixedDelay(guarded(monitor::read), 0, 1000, MILLISECONDS);
        loop.scheduleWithFixedDelay(guarded(monitor::draw), 0, 50, MILLISECONDS);
        ChannelGroup connections = new DefaultChannelGroup(loop.next());
        ChannelFuture bound = new ServerBootstrap()
                .group(loop)
                .channel(NioServerSocketChannel.class)
                .childHandler(new ChannelInitializer<Channel>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        if (connections.size() >= MAX_CONNECTIONS) {
                            channel.close();
                            return;
                        }
                        connections.add(channel);
                        // The timeout comes after the codec, so that it counts whole requests and not bytes.
                        channel.pipeline()
                                .addLast(
                                        new HttpServerCodec(),
                                        new HttpServerKeepAliveHandler(),
                                        new HttpObjectAggregator(MAX_BODY_BYTES),
                                        new ReadTimeoutHandler(IDLE_SECONDS),
                                        new Routes(monitor, page));
                    }
                })
                .bind(address)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            loop.shutdownGracefully(0, 0, MILLISECONDS);
            throw new IOException(
                    "cannot serve HTTP on " + NetUtil.toSocketAddressString(address) + " ("
                            + bound.cause().getMessage() + "): choose another port or address",
                    bound.cause());
        }
        int port = ((InetSocketAddress) bound.channel().localAddress()).getPort();
        return new StatusServer(loop, monitor, new InetSocketAddress(address.getAddress(), port));
    }

    /**
     * Reads {@code PORT}, which means loopback, or {@code HOST:PORT}. Port 0 is any free one.
     *
     * @throws IllegalArgumentException for anything else
     */
    public static InetSocketAddress parseAddress(String text) {
        Matcher parts = ADDRESS.matcher(text.strip());
        String refusal =
                "HTTP address " + Printable.quote(text) + " is not usable: give a port up to 65535, such as 8080,"
                        + " or an address of this machine and a port, such as 0.0.0.0:8080";
        if (!parts.matches() || Integer.parseInt(parts.group(2)) > 65_535) {
            throw new IllegalArgumentException(refusal);
        }
        try {
            InetAddress host =
                    parts.group(1) == null ? InetAddress.getLoopbackAddress() : InetAddress.getByName(parts.group(1));
            return new InetSocketAddress(host, Integer.parseInt(parts.group(2)));
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException(refusal, e);
        }
    }

    /** Returns the page's address, with the port that was bound. */
    public String url() {
        return "http://" + NetUtil.toSocketAddressString(address) + "/";
    }

    /** Records a packet that was heard, forwarded or not. */
    public void packet(Uplink uplink) {
        monitor.packets().add(uplink);
    }

    /**
     * Shows a block to the waterfall, which copies a few samples now and then. The buffer must start on a whole sample,
     * and is left as it is. One radio's blocks come from one thread.
     */
    public void samples(int radio, SampleFormat format, int antennas, ByteBuffer block) {
        monitor.samples(radio, format, antennas, block);
    }

    @Override
    public void close() {
        loop.shutdownGracefully(0, 0, MILLISECONDS).awaitUninterruptibly(200, MILLISECONDS);
    }

    /** An exception would end a timer for good. */
    private static Runnable guarded(Runnable task) {
        return () -> {
            try {
                task.run();
            } catch (RuntimeException e) {
                LoggerFactory.getLogger(StatusServer.class).debug("the status could not be read", e);
            }
        };
    }
}
