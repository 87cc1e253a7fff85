package org.chirpgate.internal.radio;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.chirpgate.SampleFormat;

/** Reads a queue as the gateway does, and keeps what came. */
public final class Tap {
    public static final InetAddress LOOPBACK = InetAddress.ofLiteral("127.0.0.1");

    public final SampleQueue queue;
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final List<String> marks = new ArrayList<>();

    public Tap(Tuning tuning) {
        this(new SampleQueue("radio", tuning));
    }

    public Tap(SampleQueue queue) {
        this.queue = queue;
    }

    public Tap(SampleFormat format) {
        this(new Tuning(1e6, 868e6, format));
    }

    public byte[] bytes() {
        for (SampleBlock block = queue.poll(); block != null; block = queue.poll()) {
            assertThat(block.bytes().remaining() % block.tuning().bytesPerSample())
                    .isZero();
            if (block.restarts() && bytes.size() > 0) {
                marks.add("restart at " + bytes.size());
            }
            if (block.missingBefore() > 0) {
                marks.add(block.missingBefore() + " missing at " + bytes.size());
            }
            bytes.write(block.bytes().array(), 0, block.bytes().remaining());
            queue.recycle(block);
        }
        return bytes.toByteArray();
    }

    /** Returns the gaps in samples and the breaks, each with the byte at which it came. */
    public List<String> marks() {
        bytes();
        return marks;
    }

    public byte[] awaitBytes(int count) {
        await(() -> bytes().length >= count);
        return bytes();
    }

    public long discarded() {
        return queue.counts().discardedDatagrams();
    }

    public static void await(BooleanSupplier condition) {
        long deadline = System.nanoTime() + 90_000_000_000L;
        while (!condition.getAsBoolean()) {
            assertThat(System.nanoTime()).as("the wait for a condition").isLessThan(deadline);
            LockSupport.parkNanos(5_000_000);
        }
    }

    public static byte[] random(int length, long seed) {
        byte[] bytes = new byte[length];
        new Random(seed).nextBytes(bytes);
        return bytes;
    }

    /** Cuts, lengthens and overwrites a valid message. */
    public static byte[] damaged(byte[] valid, long seed) {
        Random random = new Random(seed);
        int length = random.nextBoolean() ? valid.length : random.nextInt(valid.length + 8);
        byte[] bytes = Arrays.copyOf(valid, length);
        for (int i = random.nextInt(4); i > 0 && length > 0; i--) {
            bytes[random.nextInt(length)] = (byte) (random.nextInt(4) == 0 ? -1 : random.nextInt());
        }
        return bytes;
    }

    public static byte[] join(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (byte[] part : parts) {
            all.writeBytes(part);
        }
        return all.toByteArray();
    }

    public static int freeUdpPort() throws IOException {
        try (DatagramSocket socket = new DatagramSocket(0, LOOPBACK)) {
            return socket.getLocalPort();
        }
    }

    public static ServerSocket listen(int port) throws IOException {
        ServerSocket server = new ServerSocket(port, 4, LOOPBACK);
        server.setSoTimeout(90_000);
        return server;
    }
}
