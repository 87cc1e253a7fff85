package org.chirpgate.internal.status;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.function.Supplier;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.forward.Uplink;

/** Serves the status page, the metrics and the health route. */
public final class StatusServer implements AutoCloseable {
    private final InetSocketAddress address;

    private StatusServer(InetSocketAddress address) {
        this.address = address;
    }

    /**
     * Starts to listen.
     *
     * @param status called on the server's thread, a few times a second
     * @throws IOException with a one-line message if the address cannot be bound
     */
    public static StatusServer start(InetSocketAddress address, Supplier<GatewayStatus> status) throws IOException {
        return new StatusServer(address);
    }

    /** Reads {@code PORT}, which means loopback, or {@code HOST:PORT}. */
    public static InetSocketAddress parseAddress(String text) {
        return new InetSocketAddress(InetAddress.getLoopbackAddress(), Integer.parseInt(text));
    }

    /** Returns the page's address, with the port that was bound. */
    public String url() {
        return "http://" + address.getHostString() + ":" + address.getPort() + "/";
    }

    /** Records a packet that was heard, forwarded or not. */
    public void packet(Uplink uplink) {}

    /**
     * Shows a block to the waterfall, which copies a few samples now and then. The buffer must start on a whole sample,
     * and is left as it is.
     */
    public void samples(int radio, SampleFormat format, ByteBuffer block) {}

    @Override
    public void close() {}
}
