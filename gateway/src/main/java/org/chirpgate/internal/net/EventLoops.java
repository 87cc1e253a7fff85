package org.chirpgate.internal.net;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;

/** Every socket gets a thread of its own, since looking up a host name blocks it. */
public final class EventLoops {
    private EventLoops() {}

    /** Returns a group of one daemon thread. */
    public static EventLoopGroup single(String name) {
        return new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory(name, true), NioIoHandler.newFactory());
    }
}
