package org.chirpgate.internal.radio;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import java.util.concurrent.TimeUnit;
import org.chirpgate.internal.net.EventLoops;

/** One socket's event loop. */
public final class IoThread implements Source {
    private static final long CLOSE_MILLIS = 100;

    private final EventLoopGroup group = EventLoops.single("radio");

    public Bootstrap bootstrap() {
        return new Bootstrap().group(group).option(ChannelOption.ALLOCATOR, PooledByteBufAllocator.DEFAULT);
    }

    public EventLoop loop() {
        return group.next();
    }

    /** Closes the socket too. */
    @Override
    public void close() {
        group.shutdownGracefully(0, CLOSE_MILLIS, TimeUnit.MILLISECONDS).awaitUninterruptibly(CLOSE_MILLIS);
    }
}
