package org.chirpgate.internal.rehearsal;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.chirpgate.Channel;
import org.chirpgate.SampleFormat;
import org.chirpgate.Statistics;
import org.chirpgate.internal.kernels.BackendChoice;
import org.chirpgate.internal.live.ForwardFilter;
import org.chirpgate.internal.live.Gateway;
import org.chirpgate.internal.live.GatewaySettings;
import org.chirpgate.internal.live.RadioSetup;
import org.chirpgate.internal.radio.SourceAddress;
import org.chirpgate.internal.region.ChannelChoice;
import org.chirpgate.internal.region.Polarity;
import org.chirpgate.internal.server.Eui;
import org.chirpgate.internal.server.ForwarderSettings;
import org.chirpgate.internal.transmit.TransmitSettings;
import org.jspecify.annotations.Nullable;

/**
 * Plays a scene as an rtl_tcp radio to a real gateway, which forwards to a {@link LoopbackServer}.
 *
 * @param airSeconds is rounded up to whole laps of the scene
 * @param realTime whether the radio keeps to the clock, or goes as fast as the gateway takes its samples
 * @param http where to serve the status page, or null
 * @param join a device that joins meanwhile, or null for a gateway that only receives
 */
public record Rehearsal(
        double airSeconds,
        boolean realTime,
        BackendChoice backend,
        int threads,
        @Nullable String http,
        @Nullable Join join) {

    private static final Eui GATEWAY_ID = Eui.parse("0016c001ff000001");
    private static final byte[] GREETING = "RTL0\0\0\0\5\0\0\0\0".getBytes(StandardCharsets.US_ASCII);
    private static final int SAMPLE_BYTES = SampleFormat.CU8.bytesPerSample();
    private static final int WRITE_SAMPLES = 20_000;
    static final long WAIT_NANOS = 10_000_000;

    /** The radio stays within this of the receiver, half the gateway's queue, so that a slow machine sheds nothing. */
    private static final long MAX_AHEAD_SAMPLES = (long) LoopedAir.RATE_HZ;

    /**
     * Runs to the end.
     *
     * @param listener gets each uplink as the server does
     * @param progress gets the seconds of air sent, after each lap
     */
    public Score run(Consumer<Rxpk> listener, DoubleConsumer progress) throws IOException, InterruptedException {
        LoopedAir scene = LoopedAir.render();
        long laps = Math.max(1, (long) Math.ceil(airSeconds / LoopedAir.LAP_SECONDS));
        Scorer scorer = new Scorer(scene.frames(), LoopedAir.LAP_SECONDS);
        try (ServerSocket radio = new ServerSocket(0, 1, InetAddress.ofLiteral("127.0.0.1"));
                LoopbackServer server = new LoopbackServer((uplink, self) -> {
                    listener.accept(uplink);
                    if (join == null || !join.answer(uplink, self)) {
                        scorer.add(uplink);
                    }
                })) {
            Gateway gateway = new Gateway(settings(radio.getLocalPort(), server.uri()), uplink -> {}, downlink -> {});
            FutureTask<Socket> player = new FutureTask<>(() -> {
                try {
                    Socket link = radio.accept();
                    if (join != null) {
                        Thread.ofPlatform()
                                .name("device")
                                .daemon()
                                .start(() -> join.run(scene, server, () -> queueIsEmpty(gateway)));
                    }
                    play(scene, laps, link.getOutputStream(), gateway, progress);
                    return link;
                } finally {
                    gateway.stop();
                }
            });
            Thread.ofPlatform().name("simulator").daemon().start(player);
            gateway.run(realTime);
            // Closed only now, since the gateway would report a radio that hangs up.
            player.get().close();
        } catch (ExecutionException e) {
            throw new IOException("the simulated radio failed: " + e.getCause(), e);
        }
        return scorer.score(laps);
    }

    private GatewaySettings settings(int radioPort, String serverUri) {
        RadioSetup radio = new RadioSetup(
                SourceAddress.parse("rtl_tcp://127.0.0.1:" + radioPort)
                        .orElse(LoopedAir.RATE_HZ, LoopedAir.CENTER_HZ, null, null),
                new ChannelChoice(LoopedAir.REGION, List.of(), List.of(), Polarity.NORMAL, Channel.Ldro.AUTO, null),
                List.of(),
                0,
                join == null ? null : join.transmitter());
        return new GatewaySettings(
                List.of(radio),
                List.of(ForwarderSettings.of(serverUri, GATEWAY_ID)),
                ForwardFilter.DEFAULT,
                GATEWAY_ID.toString(),
                http,
                backend,
                threads,
                TransmitSettings.NONE);
    }

    private void play(LoopedAir scene, long laps, OutputStream out, Gateway gateway, DoubleConsumer progress)
            throws IOException {
        out.write(GREETING);
        long beganNanos = System.nanoTime();
        long sent = 0;
        byte[] block = new byte[WRITE_SAMPLES * SAMPLE_BYTES];
        for (long lap = 0; lap < laps; lap++) {
            for (int at = 0; at < LoopedAir.LAP_SAMPLES; ) {
                // A radio that went silent for a slow machine would be taken for stalled, so it trickles instead.
                long room = join == null ? WRITE_SAMPLES : join.radio().limitSamples() - sent;
                boolean ahead = room <= 0 || sent - taken(gateway) > MAX_AHEAD_SAMPLES;
                int count = Math.min(ahead ? 1 : (int) Math.min(room, WRITE_SAMPLES), LoopedAir.LAP_SAMPLES - at);
                scene.samples().get(at * SAMPLE_BYTES, block, 0, count * SAMPLE_BYTES);
                if (join != null) {
                    join.radio().addTo(block, sent, count);
                }
                sent += count;
                long earlyNanos =
                        realTime ? beganNanos + (long) (sent / LoopedAir.RATE_HZ * 1e9) - System.nanoTime() : 0;
                LockSupport.parkNanos(ahead ? WAIT_NANOS : earlyNanos);
                out.write(block, 0, count * SAMPLE_BYTES);
                at += count;
            }
            progress.accept(sent / LoopedAir.RATE_HZ);
        }
        while (taken(gateway) < sent && gateway.status().radios().getFirst().disconnects() == 0) {
            LockSupport.parkNanos(WAIT_NANOS);
        }
    }

    private static boolean queueIsEmpty(Gateway gateway) {
        return Objects.requireNonNull(gateway.status().transmit()).queued() == 0;
    }

    private static long taken(Gateway gateway) {
        Statistics statistics = gateway.statistics();
        return statistics.samples() + statistics.skippedSamples();
    }
}
