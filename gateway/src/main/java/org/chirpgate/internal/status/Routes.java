package org.chirpgate.internal.status;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.io.IOException;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers the requests of one connection. Nothing here changes the gateway. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the connection, and the client asks again.
final class Routes extends SimpleChannelInboundHandler<FullHttpRequest> {
    private static final Logger LOG = LoggerFactory.getLogger(Routes.class);

    private final Monitor monitor;
    private final Page page;

    Routes(Monitor monitor, Page page) {
        this.monitor = monitor;
        this.page = page;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) throws IOException {
        // A client that asks without reading must not make answers pile up.
        if (!context.channel().isWritable()) {
            context.close();
            return;
        }
        FullHttpResponse response = answer(request);
        HttpUtil.setKeepAlive(response, request.decoderResult().isSuccess() && HttpUtil.isKeepAlive(request));
        context.writeAndFlush(response);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        LOG.debug("an HTTP connection ended", cause);
        context.close();
    }

    private FullHttpResponse answer(FullHttpRequest request) throws IOException {
        if (request.decoderResult().isFailure()) {
            return text(HttpResponseStatus.BAD_REQUEST, "this is not an HTTP request, or it is too long");
        }
        if (!request.method().equals(HttpMethod.GET) && !request.method().equals(HttpMethod.HEAD)) {
            FullHttpResponse refusal = text(HttpResponseStatus.METHOD_NOT_ALLOWED, "only GET and HEAD work here");
            refusal.headers().set(HttpHeaderNames.ALLOW, "GET, HEAD");
            return refusal;
        }
        QueryStringDecoder uri = new QueryStringDecoder(request.uri());
        return switch (uri.rawPath()) {
            case "/" ->
                response(
                        HttpResponseStatus.OK,
                        "text/html; charset=utf-8",
                        page.html().getBytes(UTF_8));
            case "/metrics" -> response(HttpResponseStatus.OK, Metrics.CONTENT_TYPE, Metrics.scrape(monitor));
            case "/health" -> health();
            case "/page-data" -> pageData(uri);
            default -> text(HttpResponseStatus.NOT_FOUND, "no such page: try /, /metrics or /health");
        };
    }

    private FullHttpResponse health() {
        List<String> problems = monitor.problems(monitor.status());
        return problems.isEmpty()
                ? text(HttpResponseStatus.OK, "ok")
                : text(HttpResponseStatus.SERVICE_UNAVAILABLE, String.join("\n", problems));
    }

    private FullHttpResponse pageData(QueryStringDecoder uri) throws IOException {
        List<Long> rowsSeen;
        try {
            rowsSeen = uri.parameters().getOrDefault("seen", List.of()).stream()
                    .map(Long::valueOf)
                    .toList();
        } catch (IllegalArgumentException e) {
            return text(HttpResponseStatus.BAD_REQUEST, "seen must be a whole number");
        }
        return response(HttpResponseStatus.OK, "application/json", PageData.of(monitor, rowsSeen));
    }

    private FullHttpResponse text(HttpResponseStatus status, String line) {
        return response(status, "text/plain; charset=utf-8", (line + "\n").getBytes(UTF_8));
    }

    private FullHttpResponse response(HttpResponseStatus status, String type, byte[] body) {
        FullHttpResponse response =
                new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, Unpooled.wrappedBuffer(body));
        response.headers()
                .set(HttpHeaderNames.CONTENT_TYPE, type)
                .set(HttpHeaderNames.CONTENT_LENGTH, body.length)
                .set(HttpHeaderNames.CACHE_CONTROL, "no-store")
                .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, page.policy())
                .set("x-content-type-options", "nosniff");
        return response;
    }
}
