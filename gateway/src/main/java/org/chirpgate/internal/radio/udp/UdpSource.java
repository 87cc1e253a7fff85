package org.chirpgate.internal.radio.udp;

import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.chirpgate.internal.radio.IoThread;
import org.chirpgate.internal.radio.Source;
import org.chirpgate.internal.radio.SourceAddress;

/** Listens on a UDP port. */
public final class UdpSource {
    private static final int MAX_DATAGRAM_BYTES = 1 << 16;
    private static final int DATAGRAMS_PER_WAKE = 256;
    private static final long TICK_MILLIS = 20;

    /** Rides out a pause of the JVM. The system may grant less. */
    private static final int SOCKET_BUFFER_BYTES = 16 << 20;

    private UdpSource() {}

    @SuppressWarnings("FutureReturnValueIgnored") // The ticks end with the thread.
    public static Source open(SourceAddress address, DatagramReader reader) throws IOException {
        IoThread thread = new IoThread();
        ChannelFuture bound = thread.bootstrap()
                .channel(NioDatagramChannel.class)
                .option(ChannelOption.SO_RCVBUF, SOCKET_BUFFER_BYTES)
                .option(
                        ChannelOption.RECVBUF_ALLOCATOR,
                        new FixedRecvByteBufAllocator(MAX_DATAGRAM_BYTES).maxMessagesPerRead(DATAGRAMS_PER_WAKE))
                .handler(new SimpleChannelInboundHandler<DatagramPacket>() {
                    @Override
                    protected void channelRead0(ChannelHandlerContext context, DatagramPacket datagram) {
                        reader.read(datagram.content());
                    }

                    @Override
                    public void channelInactive(ChannelHandlerContext context) {
                        reader.finish();
                    }
                })
                .bind(address.socketAddress())
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            thread.close();
            throw new IOException(
                    "cannot listen on " + address + ": give an address of this machine and a port that is free",
                    bound.cause());
        }
        thread.loop().scheduleWithFixedDelay(reader::tick, TICK_MILLIS, TICK_MILLIS, TimeUnit.MILLISECONDS);
        return thread;
    }
}
