package org.chirpgate.internal.server.station;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketClientHandshakeException;
import io.netty.handler.codec.http.websocketx.WebSocketClientProtocolConfig;
import io.netty.handler.codec.http.websocketx.WebSocketClientProtocolHandler;
import io.netty.handler.codec.http.websocketx.WebSocketClientProtocolHandler.ClientHandshakeStateEvent;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrameAggregator;
import io.netty.handler.ssl.SslContext;
import java.util.concurrent.CompletableFuture;
import org.chirpgate.internal.server.LinkErrors;
import org.chirpgate.internal.server.ServerAddress;

/** One WebSocket client connection. It answers pings itself, and reports nothing once it is closed. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel, which is reported.
final class WebSocket {
    private static final int MAX_MESSAGE_BYTES = 1 << 18;

    interface Listener {
        void opened(WebSocket socket);

        void text(String message);

        void binary();

        /** Takes the number of a {@link #ping}. */
        void pong(long number);

        void failed(String problem);
    }

    private final Channel channel;
    private final Listener listener;
    private boolean closed;

    /** Connects to a server, and to the path in its address. The context is used for {@code wss} only. */
    WebSocket(EventLoop loop, ServerAddress address, HttpHeaders headers, SslContext tls, Listener listener) {
        this.listener = listener;
        // The host goes into its header directly, because a URI cannot hold every host name.
        WebSocketClientProtocolConfig config = WebSocketClientProtocolConfig.newBuilder()
                .webSocketUri("ws://server" + address.target())
                .customHeaders(headers.copy().set(HttpHeaderNames.HOST, address.hostAndPort()))
                .generateOriginHeader(false)
                .maxFramePayloadLength(MAX_MESSAGE_BYTES)
                .dropPongFrames(false)
                .forceCloseTimeoutMillis(100)
                .build();
        ChannelFuture connecting = new Bootstrap()
                .group(loop)
                .channel(NioSocketChannel.class)
                .handler(new ChannelInitializer<Channel>() {
                    @Override
                    protected void initChannel(Channel socket) {
                        if (address.tls()) {
                            socket.pipeline().addLast(tls.newHandler(socket.alloc(), address.host(), address.port()));
                        }
                        socket.pipeline()
                                .addLast(
                                        new HttpClientCodec(),
                                        new HttpObjectAggregator(MAX_MESSAGE_BYTES),
                                        new WebSocketClientProtocolHandler(config),
                                        new WebSocketFrameAggregator(MAX_MESSAGE_BYTES),
                                        new Handler());
                    }
                })
                .connect(address.host(), address.port());
        channel = connecting.channel();
        connecting.addListener(done -> {
            if (!done.isSuccess()) {
                fail(LinkErrors.describe(done.cause()));
            }
        });
    }

    void send(String text) {
        channel.writeAndFlush(new TextWebSocketFrame(text));
    }

    void ping(long number) {
        channel.writeAndFlush(new PingWebSocketFrame(Unpooled.copyLong(number)));
    }

    CompletableFuture<?> close() {
        closed = true;
        CompletableFuture<?> done = new CompletableFuture<>();
        channel.close().addListener(result -> done.complete(null));
        return done;
    }

    private void fail(String problem) {
        if (!closed) {
            listener.failed(problem);
        }
    }

    private final class Handler extends SimpleChannelInboundHandler<WebSocketFrame> {
        @Override
        public void userEventTriggered(ChannelHandlerContext context, Object event) {
            if (event == ClientHandshakeStateEvent.HANDSHAKE_COMPLETE && !closed) {
                listener.opened(WebSocket.this);
            }
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, WebSocketFrame frame) {
            if (closed) {
                return;
            }
            if (frame instanceof TextWebSocketFrame text) {
                listener.text(text.text());
            } else if (!(frame instanceof PongWebSocketFrame)) {
                listener.binary();
            } else if (frame.content().readableBytes() == Long.BYTES) {
                listener.pong(frame.content().readLong());
            }
        }

        /** The uplinks in flight are far below this limit, but the answers to a flood of pings are not. */
        @Override
        public void channelWritabilityChanged(ChannelHandlerContext context) {
            if (!context.channel().isWritable()) {
                fail("the server has stopped reading");
            }
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            fail("the server closed the connection");
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            fail(
                    cause instanceof WebSocketClientHandshakeException refusal && refusal.response() != null
                            ? "the server answered HTTP "
                                    + refusal.response().status().code()
                                    + "; check the address, the token and the gateway id"
                            : LinkErrors.describe(cause));
        }
    }
}
