package org.chirpgate.internal.server;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import org.chirpgate.AntennaLevel;
import org.chirpgate.AnyChannel;
import org.chirpgate.Channel;
import org.chirpgate.FskChannel;
import org.chirpgate.FskStatistics;
import org.chirpgate.Packet;
import org.chirpgate.Statistics;
import org.chirpgate.internal.channel.FskCounts;
import org.chirpgate.internal.fsk.demodulate.ReceivedFsk;
import org.chirpgate.internal.live.Forwarders;
import org.chirpgate.internal.peers.Peers;
import org.chirpgate.internal.server.ForwarderSettings.Credentials;
import org.chirpgate.internal.server.ForwarderSettings.Intervals;
import org.chirpgate.internal.server.ForwarderSettings.Location;
import org.chirpgate.internal.server.ForwarderSettings.QueueLimits;
import org.chirpgate.internal.transmit.Downlinks;

/** A gateway with one forwarder, and uplinks to give it. */
public final class Fixture implements Forwarder.Host, AutoCloseable {
    public static final Eui GATEWAY = Eui.parse("0016c001ff000001");
    static final Instant TIME = Instant.parse("2026-01-02T03:04:05.123456Z");
    static final Location PLACE = new Location(50.5, -4.25, 120.6);

    /** DevAddr e60b1234, FCnt 513, one option byte, port 7, two payload bytes, and a MIC with its top bit set. */
    public static final String DATA_FRAME = "4034120be681010202" + "07abcd" + "010203f4";

    public static final String JOIN_REQUEST = "00" + "11".repeat(22);

    public final List<List<AnyChannel>> plans = new CopyOnWriteArrayList<>();
    public Credentials credentials = Credentials.NONE;
    public Intervals intervals = Intervals.DEFAULT;
    public QueueLimits limits = QueueLimits.DEFAULT;
    public int downPort;

    /** Null for a gateway that only receives. */
    public Downlinks downlinks;

    public volatile Statistics statistics = new Statistics(0, 0, 0, 0, 0, 5, 2, 0, 0, 0);
    public volatile FskStatistics fskStatistics = FskCounts.NONE;
    public Forwarder forwarder;
    private final Set<Thread> earlierThreads = Thread.getAllStackTraces().keySet();

    public static Uplink uplink(String payloadHex) {
        return uplink(payloadHex, Channel.of(868_100_000, 125e3), 9, Packet.Crc.OK, 10);
    }

    /** The counter is just past its first 32-bit wrap, with the top bit of what remains set. */
    public static Uplink uplink(String payloadHex, Channel channel, int sf, Packet.Crc crc, double snrDb) {
        Packet packet = new Packet(1, 3, channel, 1, 2, sf, 5, false, 0x34, crc, payloadHex, snrDb, -80.2, -1234.4);
        return new Uplink(packet, (1L << 32) + 3_000_000_000L, TIME);
    }

    /** Like {@link #uplink(String)}, on EU868's FSK channel. */
    public static Uplink fskUplink(String payloadHex) {
        ReceivedFsk packet =
                new ReceivedFsk(1, 9, FskChannel.of(868_800_000), 1, 2, Packet.Crc.OK, payloadHex, 10, -80.2, -1234.4);
        return new Uplink(packet, (1L << 32) + 3_000_000_000L, TIME);
    }

    /** Returns a data frame whose last two bytes are its number. */
    public static String numbered(int number) {
        return DATA_FRAME + "%04x".formatted(number);
    }

    ForwarderSettings settings(String uri) {
        return new ForwarderSettings(
                ServerAddress.parse(uri), GATEWAY, credentials, "eu868", downPort, intervals, PLACE, limits);
    }

    public void start(String uri) {
        close();
        forwarder = Forwarders.start(settings(uri), this);
    }

    /** Offers the frames with these numbers. */
    public void offer(int from, int to) {
        for (int i = from; i < to; i++) {
            forwarder.offer(uplink(numbered(i)));
        }
    }

    public ServerStatus await(Predicate<ServerStatus> condition) throws Exception {
        try {
            Peers.await("the forwarder", () -> condition.test(forwarder.status()));
        } catch (AssertionError e) {
            throw new AssertionError("the forwarder stayed at " + forwarder.status(), e);
        }
        return forwarder.status();
    }

    public ServerStatus awaitProblem(String words) throws Exception {
        return await(status -> status.problem().contains(words));
    }

    /** Closes the forwarder, and checks that none of its attempts has left a thread behind. */
    public void finish() throws Exception {
        close();
        Peers.await(
                "the threads to end",
                () -> Thread.getAllStackTraces().keySet().stream()
                        .noneMatch(thread ->
                                thread.getName().matches("(forward|mqtt)-.*") && !earlierThreads.contains(thread)));
    }

    @Override
    public Statistics statistics() {
        return statistics;
    }

    @Override
    public FskStatistics fskStatistics() {
        return fskStatistics;
    }

    @Override
    public void channelPlan(List<AnyChannel> channels) {
        plans.add(channels);
    }

    @Override
    public Downlinks downlinks() {
        return downlinks;
    }

    @Override
    public void close() {
        if (forwarder != null) {
            forwarder.close(Duration.ofMillis(200)).join();
        }
    }

    /** Returns the same uplink as some antennas heard it. */
    public static Uplink on(Uplink uplink, AntennaLevel... antennas) {
        return new Uplink(uplink.packet(), uplink.counterMicros(), uplink.time(), true, List.of(antennas));
    }
}
