package org.chirpgate.internal.server.semtech;

import com.fasterxml.jackson.databind.JsonNode;
import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import org.chirpgate.internal.server.Forwarder;
import org.chirpgate.internal.server.ForwarderSettings;
import org.chirpgate.internal.server.IntervalCounts;
import org.chirpgate.internal.server.IntervalCounts.Snapshot;
import org.chirpgate.internal.server.Link;
import org.chirpgate.internal.server.LinkContext;
import org.chirpgate.internal.server.Uplink;
import org.chirpgate.internal.server.UplinkQueue.Entry;
import org.chirpgate.internal.server.UplinkQueue.Fate;
import org.chirpgate.internal.transmit.Downlink;
import org.chirpgate.internal.transmit.Downlinks;
import org.jspecify.annotations.Nullable;

/**
 * The Semtech UDP protocol. It has no connection and no retransmission, so one lost datagram is only counted. But when
 * the port is closed or the server falls silent, what it has not acknowledged waits for its return.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write shows as a missing acknowledgement.
public final class SemtechLink implements Link {
    /** The Things Stack drops the 11th datagram within 10 ms; what comes meanwhile shares the next datagram. */
    private static final Duration SPACING = Duration.ofMillis(2);

    /** With the headers this stays below the usual MTU, as fragments are often lost on the way. */
    static final int MAX_JSON_CHARS = 1350;

    /** Datagrams that may await their acknowledgement: few enough for a server's socket buffer. */
    private static final int WINDOW = 48;

    private static final Duration LONGEST_TICK = Duration.ofSeconds(1);
    private static final int SILENT_TICKS = 5;

    private record Push(List<Entry> entries, Snapshot statistics, long tick) {}

    private final ForwarderSettings settings;
    private final LinkContext context;
    private final Shared shared;
    private final Duration tickLength;
    private final SequencedMap<Short, Push> unanswered = new LinkedHashMap<>();
    private @Nullable Channel up;
    private @Nullable Channel down;
    private short token = (short) ThreadLocalRandom.current().nextInt();
    private long tick;

    /** The tick of the first datagram sent since the server was last heard, or -1. */
    private long askedTick = -1;

    private boolean connected;
    private boolean resting;

    /** What outlives a link. */
    private static final class Shared {
        private final IntervalCounts counts;
        private final @Nullable Downlinks downlinks;

        /** Until a server has answered once, it may be one that never does, and uplinks go out regardless. */
        private boolean answers;

        /** Statistics that got no answer. They go again only to a server that shows that it does answer. */
        private Snapshot unheard = Snapshot.NONE;

        Shared(Forwarder.Host host) {
            counts = new IntervalCounts(host);
            downlinks = host.downlinks();
        }
    }

    private SemtechLink(ForwarderSettings settings, LinkContext context, Shared shared) {
        this.settings = settings;
        this.context = context;
        this.shared = shared;
        Duration keepalive = settings.intervals().keepalive();
        tickLength = keepalive.compareTo(LONGEST_TICK) < 0 ? keepalive : LONGEST_TICK;
    }

    public static Opener opener(ForwarderSettings settings, Forwarder.Host host) {
        SemtechMessages.uplinks((short) 0, settings.gatewayId(), List.of(SemtechMessages.rxpk(Uplink.rehearsal())));
        Shared shared = new Shared(host);
        return context -> new SemtechLink(settings, context, shared);
    }

    @Override
    public void open() throws IOException {
        InetAddress server = InetAddress.getByName(settings.address().host());
        int port = settings.address().port();
        ChannelFuture pushing = socket(server, port, true);
        up = pushing.channel();
        ChannelFuture pulling = socket(server, settings.downPort() == 0 ? port : settings.downPort(), false);
        down = pulling.channel();
        pulling.addListener(done -> context.execute(() -> {
            if (pushing.isSuccess() && pulling.isSuccess()) {
                begin();
            } else {
                context.fail(pushing.isSuccess() ? pulling.cause() : pushing.cause());
            }
        }));
    }

    @Override
    public void pump() {
        boolean ready = connected ? unanswered.size() < WINDOW : !shared.answers && askedTick >= 0;
        if (resting || !ready) {
            return;
        }
        List<Entry> entries = new ArrayList<>();
        List<String> rxpks = new ArrayList<>();
        int chars = 0;
        for (Entry entry = context.queue().take();
                entry != null;
                entry = context.queue().take()) {
            String rxpk = SemtechMessages.rxpk(entry.uplink());
            chars += rxpk.length() + 1;
            if (chars > MAX_JSON_CHARS) {
                context.queue().putBack(List.of(entry));
                break;
            }
            entries.add(entry);
            rxpks.add(rxpk);
        }
        if (!entries.isEmpty()) {
            push(SemtechMessages.uplinks(++token, settings.gatewayId(), rxpks), entries, Snapshot.NONE);
            rest();
        }
    }

    @Override
    public CompletableFuture<?> close() {
        unanswered.values().forEach(push -> shared.counts.putBack(push.statistics()));
        unanswered.clear();
        for (Channel socket : new Channel[] {up, down}) {
            if (socket != null) {
                socket.close();
            }
        }
        return CompletableFuture.completedFuture(null);
    }

    private void begin() {
        sendKeepalive();
        sendStatistics();
        context.every(settings.intervals().keepalive(), this::sendKeepalive);
        context.every(settings.intervals().statistics(), this::sendStatistics);
        context.every(tickLength, this::tick);
        rest();
    }

    private void rest() {
        resting = true;
        context.after(SPACING, () -> {
            resting = false;
            pump();
        });
    }

    private void sendKeepalive() {
        ask(down, SemtechMessages.keepalive(++token, settings.gatewayId()));
    }

    private void sendStatistics() {
        Snapshot counts = shared.counts.next();
        push(
                SemtechMessages.statistics(++token, settings.gatewayId(), Instant.now(), counts, settings.location()),
                List.of(),
                counts);
    }

    private void push(byte[] datagram, List<Entry> entries, Snapshot statistics) {
        unanswered.put(token, new Push(entries, statistics, tick));
        shared.counts.request();
        ask(up, datagram);
        // Only a server that has never answered gets this far ahead.
        if (unanswered.size() > Math.clamp(settings.queue().packets(), 2 * WINDOW, Short.MAX_VALUE)) {
            settle(removeOldest(), Fate.UNACKNOWLEDGED);
        }
    }

    private void ask(@Nullable Channel socket, byte[] datagram) {
        askedTick = askedTick < 0 ? tick : askedTick;
        send(socket, datagram);
    }

    private static void send(@Nullable Channel socket, byte[] datagram) {
        if (socket != null) {
            socket.writeAndFlush(Unpooled.wrappedBuffer(datagram), socket.voidPromise());
        }
    }

    /** Tells a lost datagram from a lost server, by asking again. */
    private void tick() {
        tick++;
        long silentTicks = askedTick < 0 ? 0 : tick - askedTick;
        if (silentTicks > SILENT_TICKS) {
            String problem = "no answer; check the address, the firewall, and that the server knows this gateway id";
            if (shared.answers) {
                context.fail(problem);
            } else {
                context.waiting(problem);
                settle(removeOlderThan(settings.queue().maxAge().dividedBy(tickLength)), Fate.UNACKNOWLEDGED);
            }
        } else if (silentTicks > 1) {
            sendKeepalive();
            sendStatistics();
        }
    }

    private void receive(byte[] datagram, Channel socket) {
        SemtechMessages.Reply reply = SemtechMessages.parse(datagram);
        if (reply == null) {
            context.malformed();
            return;
        }
        if (reply.kind() == SemtechMessages.Kind.DOWNLINK) {
            shared.counts.downlink();
            send(socket, SemtechMessages.txAck(reply.token(), settings.gatewayId(), transmit(reply.txpk())));
            return;
        }
        Push batch = reply.kind() == SemtechMessages.Kind.PUSH_ACK ? unanswered.remove(reply.token()) : null;
        if (batch != null) {
            shared.counts.acknowledgement();
            settle(batch.entries(), Fate.FORWARDED);
        }
        heard();
    }

    /** Returns the answer, which is due at once: ChirpStack's bridge offers RX2 only after an error for RX1. */
    private String transmit(JsonNode txpk) {
        Downlinks downlinks = shared.downlinks;
        if (downlinks == null) {
            context.downlinkRefused();
            return Txpk.CANNOT_SEND;
        }
        Downlink downlink;
        try {
            downlink = Txpk.read(txpk, downlinks.syncWord());
        } catch (IllegalArgumentException e) {
            context.unusableDownlink(String.valueOf(e.getMessage()));
            return Txpk.CANNOT_SEND;
        }
        Downlinks.Verdict verdict = downlinks.submit(context.name(), downlink, shared.counts::ended);
        if (verdict.refusal() != null) {
            context.downlinkRefused();
        }
        return Txpk.answer(downlink, verdict);
    }

    /** The server is there, so what it left unanswered for two ticks was lost, or was sent before it came. */
    private void heard() {
        List<Entry> overdue = removeOlderThan(2);
        if (connected) {
            settle(overdue, Fate.UNACKNOWLEDGED);
        } else {
            context.queue().putBack(overdue);
        }
        shared.counts.putBack(shared.unheard);
        shared.unheard = Snapshot.NONE;
        askedTick = unanswered.isEmpty() ? -1 : tick;
        connected = true;
        shared.answers = true;
        context.connected();
        pump();
    }

    private List<Entry> removeOlderThan(long ticks) {
        List<Entry> entries = new ArrayList<>();
        while (!unanswered.isEmpty()
                && tick - unanswered.firstEntry().getValue().tick() > ticks) {
            entries.addAll(removeOldest());
        }
        return entries;
    }

    private List<Entry> removeOldest() {
        Push push = unanswered.pollFirstEntry().getValue();
        shared.unheard = shared.unheard.plus(push.statistics());
        return push.entries();
    }

    private void settle(List<Entry> entries, Fate fate) {
        shared.counts.sent(entries.size());
        entries.forEach(entry -> context.queue().settle(entry, fate));
    }

    /** A connected socket hears only the server, and learns at once of a closed port. */
    private ChannelFuture socket(InetAddress server, int port, boolean essential) {
        return new Bootstrap()
                .group(context.loop())
                .channel(NioDatagramChannel.class)
                .option(ChannelOption.RECVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(8192))
                .handler(new SimpleChannelInboundHandler<DatagramPacket>() {
                    @Override
                    protected void channelRead0(ChannelHandlerContext handler, DatagramPacket datagram) {
                        receive(ByteBufUtil.getBytes(datagram.content()), handler.channel());
                    }

                    @Override
                    public void exceptionCaught(ChannelHandlerContext handler, Throwable cause) {
                        // Uplinks do not need the downlink port.
                        if (essential) {
                            context.execute(() -> context.fail(cause));
                        }
                    }
                })
                .connect(server, port);
    }
}
