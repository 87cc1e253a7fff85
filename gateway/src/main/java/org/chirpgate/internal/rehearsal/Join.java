package org.chirpgate.internal.rehearsal;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.chirpgate.Channel;
import org.chirpgate.Packet;
import org.chirpgate.internal.radio.TransmitAddress;
import org.chirpgate.internal.simulate.Transmission;
import org.chirpgate.internal.text.Decimals;
import org.jspecify.annotations.Nullable;

/**
 * A device that joins over the rehearsal's air and has a confirmed uplink acknowledged, and the server's part in that.
 * Both downlinks go through the gateway's queue and modulator to a {@code tcp://} transmitter, whose samples the device
 * demodulates.
 */
public final class Join {
    private static final int SF = 7;
    private static final int JOIN_DELAY_SECONDS = 5;
    private static final int RX1_DELAY_SECONDS = 1;

    /** Between the 0.16 s of notice that the transmitter needs and the 0.26 s from which it is given a burst. */
    private static final double HANDOVER_SECONDS = 0.2;

    /** Time for the device's receiver to learn its noise floor. */
    private static final double EARLY_SECONDS = 0.1;

    /** Longer than either downlink. */
    private static final double WINDOW_SECONDS = 0.1;

    /** Longer than the busiest machine needs for any one step. */
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private static final InetAddress LOOPBACK = InetAddress.ofLiteral("127.0.0.1");

    /** An uplink that the server is to answer. */
    private record Question(byte[] payload, int delaySeconds, UnaryOperator<byte[]> answer) {}

    private final JoinFrames frames;
    private final Consumer<String> news;
    private final DeviceRadio radio = new DeviceRadio();
    private final CompletableFuture<List<String>> faults = new CompletableFuture<>();
    private final int port;
    private volatile @Nullable Question question;

    /**
     * Prepares a join.
     *
     * @param news gets a line for each step of the device, on its thread
     */
    public Join(JoinFrames frames, Consumer<String> news) throws IOException {
        this.frames = frames;
        this.news = news;
        try (ServerSocket free = new ServerSocket(0, 1, LOOPBACK)) {
            port = free.getLocalPort();
        }
    }

    /** Returns whether so much air is enough: it takes a second lap, as a join accept comes after 5 s. */
    public static boolean fitsIn(double airSeconds) {
        return airSeconds > LoopedAir.LAP_SECONDS;
    }

    /** Returns what went wrong, or nothing, once the rehearsal is over. */
    public List<String> faults() {
        return faults.getNow(List.of("the air ended before the device had its acknowledgement"));
    }

    TransmitAddress transmitter() {
        return TransmitAddress.parse("tcp://127.0.0.1:" + port + "?format=cs8");
    }

    DeviceRadio radio() {
        return radio;
    }

    /** Has the server answer an uplink if it is the device's, and returns whether it was. */
    boolean answer(Rxpk uplink, LoopbackServer server) {
        Question open = question;
        byte[] payload = Base64.getDecoder().decode(uplink.data());
        if (open == null || !Arrays.equals(payload, open.payload())) {
            return false;
        }
        try {
            server.answer(uplink, open.delaySeconds(), open.answer().apply(payload));
        } catch (IOException | IllegalStateException e) {
            faults.complete(List.of("the server could not answer: " + e.getMessage()));
        }
        return true;
    }

    /**
     * Plays the device, and then reads the gateway's stream until that ends.
     *
     * @param queueIsEmpty tells whether the gateway has handed all its downlinks to its transmitter
     */
    void run(LoopedAir scene, LoopbackServer server, BooleanSupplier queueIsEmpty) {
        try (Socket socket = connect()) {
            socket.setSoTimeout((int) PATIENCE.toMillis());
            Exchanges device = new Exchanges(socket.getInputStream(), scene, server, queueIsEmpty);
            byte[] accept = device.exchange(
                    "join request",
                    "join accept",
                    new Question(frames.joinRequest(), JOIN_DELAY_SECONDS, frames::joinAccept));
            byte[] ack = device.exchange(
                    "confirmed uplink",
                    "acknowledgement",
                    new Question(frames.confirmedUplink(accept), RX1_DELAY_SECONDS, frames::acknowledgement));
            frames.checkAcknowledgement(ack);
            faults.complete(List.of());
            radio.release();
            socket.getInputStream().transferTo(OutputStream.nullOutputStream());
        } catch (IOException | IllegalStateException e) {
            faults.complete(List.of("the device failed: " + e.getMessage()));
        } finally {
            radio.release();
        }
    }

    /** The gateway may open its transmitter a little after its radio. */
    private Socket connect() throws IOException {
        long beganNanos = System.nanoTime();
        while (true) {
            try {
                return new Socket(LOOPBACK, port);
            } catch (ConnectException e) {
                pause(beganNanos, "the gateway's transmitter did not open");
            }
        }
    }

    private static void pause(long beganNanos, String problem) {
        if (System.nanoTime() - beganNanos > PATIENCE.toNanos()) {
            throw new IllegalStateException(problem);
        }
        LockSupport.parkNanos(Rehearsal.WAIT_NANOS);
    }

    /** The device's uplinks, each with its first receive window. */
    private final class Exchanges {
        private final InputStream stream;
        private final LoopedAir scene;
        private final LoopbackServer server;
        private final BooleanSupplier queueIsEmpty;

        Exchanges(InputStream stream, LoopedAir scene, LoopbackServer server, BooleanSupplier queueIsEmpty) {
            this.stream = stream;
            this.scene = scene;
            this.server = server;
            this.queueIsEmpty = queueIsEmpty;
        }

        byte[] exchange(String asked, String answered, Question next) throws IOException {
            Transmission uplink =
                    scene.inFirstLull(Transmission.of(SF, next.payload()), radio.seconds() + EARLY_SECONDS);
            int answersBefore = server.txAcks();
            question = next;
            radio.send(uplink);
            radio.sleepUntil(stream, uplink.startSeconds());
            news.accept("device: sends a " + asked + " on " + Decimals.upTo(uplink.freqHz() / 1e6, 3) + " MHz");

            double windowSeconds = uplink.endSeconds() + next.delaySeconds();
            radio.sleepUntil(stream, windowSeconds - HANDOVER_SECONDS);
            long beganNanos = System.nanoTime();
            while (!faults.isDone() && (server.txAcks() == answersBefore || !queueIsEmpty.getAsBoolean())) {
                pause(beganNanos, "the " + asked + " was not answered");
            }
            radio.sleepUntil(stream, windowSeconds - EARLY_SECONDS);
            double fromSeconds = radio.seconds();
            Channel channel = new Channel(uplink.freqHz(), 125e3, List.of(SF), true, Channel.Ldro.AUTO, null);
            List<Packet> heard = radio.listenUntil(stream, windowSeconds + WINDOW_SECONDS, channel);
            if (heard.size() != 1) {
                throw new IllegalStateException("no " + answered + " came in its receive window");
            }
            double errorMicros = Math.abs(fromSeconds + heard.getFirst().startSeconds() - windowSeconds) * 1e6;
            if (errorMicros > Score.MAX_ERROR_MICROS) {
                throw new IllegalStateException("the " + answered + " was off by " + Math.round(errorMicros) + " us");
            }
            news.accept("device: gets the " + answered + " " + next.delaySeconds() + " s later, "
                    + Decimals.fixed(errorMicros, 1) + " us off");
            return heard.getFirst().payload();
        }
    }
}
