package org.chirpgate.internal.server.station;

import com.fasterxml.jackson.databind.JsonNode;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketServerProtocolHandler;
import io.netty.handler.ssl.SslContext;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.chirpgate.internal.server.Json;

/** A Basics Station server on loopback that keeps what it gets. */
final class StationServer implements AutoCloseable {
    /** Part of a US915 plan as The Things Stack words it: downlink rows unmarked, unused rows zero. */
    static final String PLAN = """
            {"msgtype":"router_config","NetID":null,"JoinEui":null,"region":"US902","hwspec":"sx1301/1",
             "DRs":[[10,125,0],[9,125,0],[8,125,0],[7,125,0],[8,500,0],[0,0,0],[-1,0,0],[12,500,1],[8,500,0]],
             "sx1301_conf":[{"radio_0":{"enable":true,"freq":904300000},"radio_1":{"enable":true,"freq":905000000},
               "chan_multiSF_0":{"enable":true,"radio":0,"if":-400000},
               "chan_multiSF_1":{"enable":false,"radio":0,"if":0},
               "chan_multiSF_7":{"enable":true,"radio":1,"if":300000},
               "chan_Lora_std":{"enable":true,"radio":0,"if":300000,"bandwidth":500000,"spread_factor":8},
               "chan_FSK":{"enable":true}}],
             "MuxTime":1000000000.5}""";

    final List<String> paths = new CopyOnWriteArrayList<>();
    final List<JsonNode> messages = new CopyOnWriteArrayList<>();
    final int port;
    volatile HttpHeaders headers;
    volatile Channel traffic;
    volatile String discoveryAnswer;

    private final EventLoopGroup loop = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());

    /** Listens on a port, or any for 0, with TLS unless that is null. */
    StationServer(int wantedPort, SslContext tls) {
        Channel listener = new ServerBootstrap()
                .group(loop)
                .channel(NioServerSocketChannel.class)
                .childHandler(new ChannelInitializer<Channel>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        if (tls != null) {
                            channel.pipeline().addLast(tls.newHandler(channel.alloc()));
                        }
                        channel.pipeline()
                                .addLast(
                                        new HttpServerCodec(),
                                        new HttpObjectAggregator(1024),
                                        new WebSocketServerProtocolHandler("/", true),
                                        new Handler(tls == null ? "ws://127.0.0.1:" : "wss://localhost:"));
                    }
                })
                .bind(InetAddress.getLoopbackAddress(), wantedPort)
                .syncUninterruptibly()
                .channel();
        port = ((InetSocketAddress) listener.localAddress()).getPort();
    }

    void send(String text) {
        traffic.writeAndFlush(new TextWebSocketFrame(text));
    }

    List<JsonNode> ofType(String type) {
        return messages.stream()
                .filter(message -> message.path("msgtype").asText().equals(type))
                .toList();
    }

    @Override
    public void close() {
        loop.shutdownGracefully(0, 10, TimeUnit.SECONDS).syncUninterruptibly();
    }

    private final class Handler extends SimpleChannelInboundHandler<TextWebSocketFrame> {
        private final String origin;

        Handler(String origin) {
            this.origin = origin;
        }

        @Override
        public void userEventTriggered(ChannelHandlerContext context, Object event) {
            if (event instanceof WebSocketServerProtocolHandler.HandshakeComplete done) {
                paths.add(done.requestUri());
                headers = done.requestHeaders();
            }
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, TextWebSocketFrame frame) {
            JsonNode message = Json.read(frame.text());
            messages.add(message);
            if (message.has("router")) {
                String address = "{\"uri\":\"" + origin
                        + ((InetSocketAddress) context.channel().localAddress()).getPort() + "/traffic\"}";
                context.writeAndFlush(new TextWebSocketFrame(discoveryAnswer == null ? address : discoveryAnswer));
                context.close();
            } else if (message.has("station")) {
                traffic = context.channel();
                send(PLAN);
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            context.close();
        }
    }
}
