package org.chirpgate.internal.radio.zeromq;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.chirpgate.internal.radio.tx.Outlet;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZEvent;
import org.zeromq.ZMQ;
import org.zeromq.ZMQException;

/** Serves samples from a PUSH socket. A PUB socket would drop some unseen, and the stream would lose its place. */
public final class ZeroMqOutlet implements Outlet {
    /** A quarter of a second, in pieces. */
    private static final int MAX_WAITING_MESSAGES = 64;

    /** A reader has nothing to say beyond its greeting. */
    private static final int MAX_MESSAGE_BYTES = 1024;

    private static final String EVENTS = "inproc://events";

    private final ZContext context = new ZContext();
    private final ZMQ.Socket socket = context.createSocket(SocketType.PUSH);
    private final ZMQ.Socket events = context.createSocket(SocketType.PAIR);
    private int connections;

    /** The connections that have finished ZeroMQ's handshake, and so can take samples. */
    private int readers;

    public ZeroMqOutlet(InetSocketAddress address) throws IOException {
        String host = address.getAddress().getHostAddress();
        try {
            socket.setSndHWM(MAX_WAITING_MESSAGES);
            socket.setMaxMsgSize(MAX_MESSAGE_BYTES);
            socket.setIPv6(host.contains(":"));
            socket.monitor(EVENTS, ZMQ.EVENT_ACCEPTED | ZMQ.EVENT_HANDSHAKE_PROTOCOL | ZMQ.EVENT_DISCONNECTED);
            events.connect(EVENTS);
            socket.bind("tcp://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort());
        } catch (ZMQException e) {
            context.close();
            throw new IOException(ZMQ.Error.findByCode(e.getErrorCode()).getMessage(), e);
        }
    }

    /** Two readers would each get every other message, so neither is served. */
    @Override
    public boolean accept() {
        count();
        return connections == 1 && readers == 1;
    }

    @Override
    public void check() throws IOException {
        if (count()) {
            throw new IOException(connections > 1 ? "a second reader has connected: keep one" : "its reader has gone");
        }
    }

    /** Returns whether a reader has come or gone. */
    private boolean count() {
        boolean changed = false;
        for (ZEvent event = ZEvent.recv(events, ZMQ.DONTWAIT);
                event != null;
                event = ZEvent.recv(events, ZMQ.DONTWAIT)) {
            switch (event.getEvent()) {
                case ACCEPTED -> connections++;
                case HANDSHAKE_PROTOCOL -> readers++;
                // The event does not say whether the connection that went had greeted.
                default -> readers = Math.min(readers, --connections);
            }
            changed = true;
        }
        return changed;
    }

    @Override
    public void send(ByteBuffer bytes) {
        byte[] message = new byte[bytes.remaining()];
        bytes.get(bytes.position(), message);
        if (socket.send(message, ZMQ.DONTWAIT)) {
            bytes.position(bytes.limit());
        }
    }

    @Override
    public void close() {
        context.close();
    }
}
