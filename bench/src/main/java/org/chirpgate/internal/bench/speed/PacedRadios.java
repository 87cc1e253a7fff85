package org.chirpgate.internal.bench.speed;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.chirpgate.Radio;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.region.ChannelSyntax;
import org.chirpgate.internal.simulate.Air;
import org.chirpgate.internal.simulate.Transmission;
import org.slf4j.LoggerFactory;

/** Radios on loopback that all play one scene in a loop, in real time and as an RTL-SDR's bytes. */
final class PacedRadios implements AutoCloseable {
    private static final SampleFormat FORMAT = SampleFormat.CU8;

    /** A quarter of a gateway's round. */
    private static final double SLICE_SECONDS = 0.005;

    private final Radio radio;
    private final double loopSeconds;
    private final List<byte[]> slices = new ArrayList<>();

    /** For each frame's payload in Base64. */
    private final Map<String, Double> endSeconds = new HashMap<>();

    private final List<ServerSocket> sockets = new ArrayList<>();
    private final long beganNanos;

    PacedRadios(Scene scene, int count, long seed) throws IOException {
        radio = scene.radio();
        loopSeconds = scene.seconds();
        List<Transmission> frames = scene.frames(seed);
        frames.forEach(
                frame -> endSeconds.put(Base64.getEncoder().encodeToString(frame.payload()), frame.endSeconds()));
        Air air = new Air(radio.sampleRateHz(), radio.centerHz(), Scene.NOISE_RMS, frames, seed);
        while (slices.size() < Math.round(loopSeconds / SLICE_SECONDS)) {
            slices.add(air.next((int) Math.round(SLICE_SECONDS * radio.sampleRateHz()), FORMAT)
                    .array());
        }
        beganNanos = System.nanoTime();
        while (sockets.size() < count) {
            ServerSocket socket = new ServerSocket(0, 1, InetAddress.ofLiteral("127.0.0.1"));
            sockets.add(socket);
            Thread.ofPlatform().daemon().name("radio").start(() -> serve(socket));
        }
    }

    private void serve(ServerSocket socket) {
        while (!socket.isClosed()) {
            try (Socket link = socket.accept()) {
                link.setTcpNoDelay(true);
                for (long slice = (long) (seconds() / SLICE_SECONDS); !socket.isClosed(); slice++) {
                    LockSupport.parkNanos(Math.round(((slice + 1) * SLICE_SECONDS - seconds()) * 1e9));
                    link.getOutputStream().write(slices.get((int) (slice % slices.size())));
                }
            } catch (IOException e) {
                LoggerFactory.getLogger(PacedRadios.class).debug("a radio's reader has gone", e);
            }
        }
    }

    private double seconds() {
        return (System.nanoTime() - beganNanos) * 1e-9;
    }

    /** Returns each radio's {@code --source} flag. */
    List<String> sources() {
        return sockets.stream()
                .map(socket -> "--source=tcp://127.0.0.1:" + socket.getLocalPort())
                .toList();
    }

    /** Returns the flags that describe their samples and channels. */
    List<String> signalFlags() {
        List<String> flags = new ArrayList<>(
                List.of("--format=cu8", "--rate=" + Math.round(rateHz()), "--center=" + Math.round(radio.centerHz())));
        radio.channels().forEach(channel -> flags.add("--channel=" + ChannelSyntax.format(channel)));
        return flags;
    }

    double rateHz() {
        return radio.sampleRateHz();
    }

    /** Returns how long ago the frame with a payload last ended, or NaN if there is no such frame. */
    double secondsSince(String base64) {
        return (seconds() - endSeconds.getOrDefault(base64, Double.NaN) + loopSeconds) % loopSeconds;
    }

    @Override
    public void close() throws IOException {
        for (ServerSocket socket : sockets) {
            socket.close();
        }
    }
}
