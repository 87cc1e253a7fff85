package org.chirpgate.internal.radio.zeromq;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.chirpgate.internal.net.Backoff;
import org.chirpgate.internal.radio.SampleQueue;
import org.chirpgate.internal.radio.Source;
import org.chirpgate.internal.radio.SourceAddress;
import org.chirpgate.internal.radio.ThreadSource;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZMQ;
import org.zeromq.ZMQException;

/** Reads from a ZeroMQ PUB or PUSH socket. */
public final class ZeroMqSource {
    private static final int MAX_MESSAGE_BYTES = 4 << 20;
    private static final int MAX_WAITING_MESSAGES = 64;
    private static final int POLL_MILLIS = 50;

    /**
     * JeroMQ 0.6 leaves about one new connection in a hundred without a greeting, and only its handshake timer, 30 s by
     * default, makes it try again. This is still above the two round trips that a handshake takes across an ocean.
     */
    private static final int HANDSHAKE_MILLIS = 1000;

    private final SourceAddress address;
    private final SampleQueue queue;
    private final Duration patience;
    private final ZeroMqMessages messages;
    private final Backoff backoff = new Backoff(Source.LONGEST_RETRY);

    private ZeroMqSource(SourceAddress address, SampleQueue queue, Duration patience) {
        this.address = address;
        this.queue = queue;
        this.patience = patience;
        messages = new ZeroMqMessages(queue);
    }

    public static Source open(SourceAddress address, SampleQueue queue, Duration patience) {
        return new ThreadSource(new ZeroMqSource(address, queue, patience)::run);
    }

    /** ZeroMQ reconnects by itself, but not to a peer that vanished or sent nonsense, so silence gets a new socket. */
    private void run(BooleanSupplier open) {
        try (ZContext context = new ZContext()) {
            while (open.getAsBoolean()) {
                String problem = "nothing comes: check that the sink is running there, and that it is a "
                        + (address.options().pull() ? "PUSH sink" : "PUB sink (for a PUSH sink, add ?socket=pull)");
                try (ZMQ.Socket socket =
                        context.createSocket(address.options().pull() ? SocketType.PULL : SocketType.SUB)) {
                    connect(socket);
                    readUntilSilent(socket, open);
                } catch (ZMQException | IllegalArgumentException e) {
                    problem = "cannot connect: check the host name";
                    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(backoff.nextMillis()));
                }
                if (open.getAsBoolean()) {
                    messages.reset();
                    queue.down(problem + "; trying again");
                }
            }
        }
    }

    private void connect(ZMQ.Socket socket) {
        socket.setMaxMsgSize(MAX_MESSAGE_BYTES);
        socket.setRcvHWM(MAX_WAITING_MESSAGES);
        socket.setReceiveTimeOut(POLL_MILLIS);
        socket.setReconnectIVLMax((int) patience.toMillis());
        socket.setHandshakeIvl(HANDSHAKE_MILLIS);
        socket.setIPv6(address.host().contains(":"));
        if (!address.options().pull()) {
            socket.subscribe(address.options().key());
        }
        socket.connect("tcp://" + address.hostAndPort());
    }

    private void readUntilSilent(ZMQ.Socket socket, BooleanSupplier open) {
        long silentMillis = 0;
        while (open.getAsBoolean() && silentMillis < patience.toMillis()) {
            byte[] frame = socket.recv();
            silentMillis = frame == null ? silentMillis + POLL_MILLIS : 0;
            // A frame with more to follow is the key.
            if (frame != null && !socket.hasReceiveMore()) {
                messages.read(ByteBuffer.wrap(frame));
            }
        }
    }
}
