package org.chirpgate.internal.radio;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.timeout.ReadTimeoutException;
import io.netty.handler.timeout.ReadTimeoutHandler;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.chirpgate.internal.net.Backoff;
import org.jspecify.annotations.Nullable;

/** Reads raw samples or rtl_tcp from a server, and connects again whenever that is absent, silent or gone. */
@SuppressWarnings("FutureReturnValueIgnored") // Every failure ends in a closed channel, which is handled.
public final class TcpSource implements Source.Tunable {
    /** What a protocol says on each new connection before the samples come. */
    public interface Handshake {
        /** Returns a handler that removes itself when it is done. */
        ChannelHandler handler(Tuning tuning);
    }

    private static final String CLOSED = "the radio closed the connection";

    private final SourceAddress address;
    private final SampleQueue queue;
    private final IoThread thread = new IoThread();
    private final Backoff backoff = new Backoff(Source.LONGEST_RETRY);
    private final Bootstrap bootstrap;

    // These belong to the event loop.
    private @Nullable Channel channel;
    private String problem = CLOSED;
    private boolean started;

    private volatile boolean closed;

    /** Connects at once or, if the queue has no tuning yet, at the first {@link #tune}. */
    public TcpSource(SourceAddress address, SampleQueue queue, Duration patience, @Nullable Handshake handshake) {
        this.address = address;
        this.queue = queue;
        bootstrap = thread.bootstrap()
                .channel(NioSocketChannel.class)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, (int) patience.toMillis())
                .handler(new ChannelInitializer<Channel>() {
                    @Override
                    protected void initChannel(Channel opened) {
                        opened.pipeline().addLast(new ReadTimeoutHandler(patience.toMillis(), TimeUnit.MILLISECONDS));
                        Tuning tuning = queue.tuning();
                        if (handshake != null && tuning != null) {
                            opened.pipeline().addLast(handshake.handler(tuning));
                        }
                        opened.pipeline().addLast(new Reader());
                    }
                });
        Tuning tuning = queue.tuning();
        if (tuning != null) {
            tune(tuning);
        }
    }

    /** Retunes by connecting again: rtl_tcp does not mark where in its stream a command took effect. */
    @Override
    public void tune(Tuning tuning) {
        thread.loop().execute(() -> {
            Tuning before = queue.tuning();
            if (before == null || !tuning.hasBandOf(before)) {
                if (channel != null) {
                    problem = "the channels have changed";
                    channel.close();
                }
                queue.retune(tuning);
            }
            if (!started) {
                started = true;
                connect();
            }
        });
    }

    private void connect() {
        problem = CLOSED;
        ChannelFuture attempt = bootstrap.connect(address.host(), address.port());
        channel = attempt.channel();
        attempt.addListener(done -> {
            if (done.isSuccess()) {
                attempt.channel().closeFuture().addListener(gone -> retry(problem));
            } else if (done.cause() instanceof UnknownHostException) {
                retry("the host name is not known: check it");
            } else {
                retry("cannot connect: check that the radio's server is running there");
            }
        });
    }

    private void retry(String reason) {
        if (!closed) {
            queue.down(reason + "; trying again");
            thread.loop().schedule(this::connect, backoff.nextMillis(), TimeUnit.MILLISECONDS);
        }
    }

    @Override
    public void close() {
        closed = true;
        thread.close();
    }

    private final class Reader extends SimpleChannelInboundHandler<ByteBuf> {
        @Override
        protected void channelRead0(ChannelHandlerContext context, ByteBuf bytes) {
            backoff.reset();
            queue.write(bytes.internalNioBuffer(bytes.readerIndex(), bytes.readableBytes()));
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            problem = cause instanceof ReadTimeoutException
                    ? "the radio is connected but sends nothing"
                    : String.valueOf(cause.getMessage());
            context.close();
        }
    }
}
