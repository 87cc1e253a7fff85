package org.chirpgate.internal.radio.tx;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import org.jspecify.annotations.Nullable;

/** Serves raw samples over TCP. A new reader takes the old one's place, which may have vanished without a word. */
public final class TcpOutlet implements Outlet {
    private final ServerSocketChannel server;
    private @Nullable SocketChannel reader;
    private @Nullable SocketChannel next;

    public TcpOutlet(InetSocketAddress address) throws IOException {
        server = ServerSocketChannel.open();
        try {
            server.bind(address).configureBlocking(false);
        } catch (IOException e) {
            server.close();
            throw e;
        }
    }

    @Override
    public boolean accept() throws IOException {
        if (reader != null) {
            reader.close();
        }
        reader = next == null ? server.accept() : next;
        next = null;
        if (reader != null) {
            reader.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
        }
        return reader != null;
    }

    @Override
    public void check() throws IOException {
        next = server.accept();
        if (next != null) {
            throw new IOException("another reader has connected");
        }
    }

    @Override
    public void send(ByteBuffer bytes) throws IOException {
        try {
            if (reader != null) {
                reader.write(bytes);
            }
        } catch (IOException e) {
            throw new IOException("its reader has gone", e);
        }
    }

    @Override
    public void close() throws IOException {
        server.close();
        for (SocketChannel channel : new SocketChannel[] {reader, next}) {
            if (channel != null) {
                channel.close();
            }
        }
    }
}
