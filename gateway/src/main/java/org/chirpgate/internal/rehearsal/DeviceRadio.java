package org.chirpgate.internal.rehearsal;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import org.chirpgate.Channel;
import org.chirpgate.Packet;
import org.chirpgate.Radio;
import org.chirpgate.Receiver;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.simulate.Transmission;
import org.chirpgate.internal.simulate.Waveform;

/**
 * The radio of a simulated device. It adds its frames to the samples that the gateway receives, and reads the stream
 * that the gateway transmits. The air waits for that reading, so a slow machine makes the run longer and loses nothing.
 * {@link #limitSamples} and {@link #addTo} are for the thread that plays the air, and the rest for the device's.
 */
final class DeviceRadio {
    /** The format of the gateway's transmit stream, which has the rate and centre of the air. */
    static final SampleFormat FORMAT = SampleFormat.CS8;

    /** In steps of the air's 8 bits, for an SNR of 5 dB. */
    private static final double AMPLITUDE = 128 * LoopedAir.NOISE_RMS * Math.sqrt(3.16 * 125e3 / LoopedAir.RATE_HZ);

    /** 10 ms, a tenth of the time by which the stream is ahead of the air. */
    private static final int READ_SAMPLES = 20_000;

    /** A downlink at full level comes at a quarter of its amplitude, into this noise: 18 dB of SNR in its channel. */
    private static final double NOISE_STEPS = 8;

    private final List<Transmission> frames = new CopyOnWriteArrayList<>();
    private final SplittableRandom noise = new SplittableRandom(1);
    private final byte[] piece = new byte[READ_SAMPLES * FORMAT.bytesPerSample()];
    private volatile long limitSamples;
    private long readSamples;

    /** Returns how far the air may be played. */
    long limitSamples() {
        return limitSamples;
    }

    /** Adds what the device sends to the unsigned 8-bit samples that begin at a count. */
    void addTo(byte[] air, long first, int samples) {
        for (Transmission frame : frames) {
            long from = Math.max(first, (long) Math.ceil(frame.startSeconds() * LoopedAir.RATE_HZ));
            long to = Math.min(first + samples, (long) Math.ceil(frame.endSeconds() * LoopedAir.RATE_HZ));
            if (from < to) {
                Waveform waveform = new Waveform(frame, LoopedAir.CENTER_HZ);
                for (long n = from; n < to; n++) {
                    double radians = 2 * Math.PI * waveform.phase(n / LoopedAir.RATE_HZ - frame.startSeconds());
                    add(air, 2 * (int) (n - first), AMPLITUDE * Math.cos(radians));
                    add(air, 2 * (int) (n - first) + 1, AMPLITUDE * Math.sin(radians));
                }
            }
        }
    }

    /** Returns the time up to which the stream has been read, which the air has not passed. */
    double seconds() {
        return readSamples / LoopedAir.RATE_HZ;
    }

    /** Puts a frame on the air, which must start later than {@link #seconds}. */
    void send(Transmission frame) {
        frames.add(frame);
    }

    void sleepUntil(InputStream stream, double seconds) throws IOException {
        while (read(stream, seconds) > 0) {
            // A sleeping device hears nothing.
        }
    }

    /** Listens up to a time, and returns the packets, whose times count from when it began to. */
    List<Packet> listenUntil(InputStream stream, double seconds, Channel channel) throws IOException {
        List<Packet> packets = new ArrayList<>();
        Radio radio = new Radio(LoopedAir.RATE_HZ, LoopedAir.CENTER_HZ, FORMAT, List.of(channel));
        try (Receiver receiver =
                Receiver.builder().backend("vector").threads(1).radio(radio).build(packets::add)) {
            for (int bytes = read(stream, seconds); bytes > 0; bytes = read(stream, seconds)) {
                for (int i = 0; i < bytes; i++) {
                    piece[i] = (byte) Math.round(piece[i] / 4.0 + NOISE_STEPS * noise.nextGaussian());
                }
                receiver.push(0, ByteBuffer.wrap(piece, 0, bytes));
            }
        }
        return packets;
    }

    /** Lets the air run on by itself. */
    void release() {
        limitSamples = Long.MAX_VALUE;
    }

    /** Reads the next piece up to a time, and returns its bytes. */
    private int read(InputStream stream, double seconds) throws IOException {
        int samples = Math.clamp(Math.round(seconds * LoopedAir.RATE_HZ) - readSamples, 0, READ_SAMPLES);
        new DataInputStream(stream).readFully(piece, 0, samples * FORMAT.bytesPerSample());
        readSamples += samples;
        limitSamples = readSamples;
        return samples * FORMAT.bytesPerSample();
    }

    private static void add(byte[] air, int at, double value) {
        air[at] = (byte) Math.clamp(Math.round((air[at] & 0xFF) + value), 0, 255);
    }
}
