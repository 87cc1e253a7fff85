package org.chirpgate.internal.radio.tx;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.function.BooleanSupplier;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.radio.SampleBlock;
import org.chirpgate.internal.radio.SampleQueue;
import org.chirpgate.internal.radio.TransmitAddress;
import org.chirpgate.internal.radio.Tuning;
import org.chirpgate.internal.region.Span;

/** A transmitter that ignores times and a receiver that hears it, with the gateway's side, all in simulated time. */
final class ClocklessRadio implements Port {
    static final double RATE_HZ = 250e3;
    static final double CENTER_HZ = 868.1e6;
    static final double PROBE_SECONDS = 0.004;

    private static final int TICK_SAMPLES = 500;
    private static final int RING = 1 << 19;

    /** What left the antenna, in true time. */
    static final class Emission {
        double startSeconds;
        double endSeconds;
        double centerHz;
    }

    final List<Emission> emissions = new ArrayList<>();
    final SampleQueue queue;
    final RadioTransmitter transmitter;

    double ppm;
    double latencySeconds = 0.017;
    double bufferSeconds = 0.2;
    double leak = 0.03;
    double keyingSeconds;
    boolean probesAllowed = true;
    boolean underflowReported;

    /** While this is on, someone else sends bursts of 3 ms every 7 ms that are as strong as the leak. */
    boolean neighbour;

    int probes;
    boolean keyed;

    private final RadioTransmitter.Session session;
    private final float[] ring = new float[2 * RING];
    private final float[] noise = new float[100_003];
    private final ByteBuffer tick = ByteBuffer.allocate(8 * TICK_SAMPLES).order(ByteOrder.LITTLE_ENDIAN);
    private long trueSamples;
    private long written;
    private double firstSeconds = Double.NaN;
    private double tunedHz;

    ClocklessRadio() {
        queue = new SampleQueue(
                "radio", new Tuning(RATE_HZ, CENTER_HZ, SampleFormat.CF32), () -> Math.round(now() * 1e9));
        transmitter = new RadioTransmitter(TransmitAddress.parse("soapy://clockless"), queue, 0);
        transmitter.useProbes((lowHz, highHz) -> {
            probes += probesAllowed ? 1 : 0;
            return probesAllowed ? new Chirps((lowHz + highHz) / 2, PROBE_SECONDS) : null;
        });
        session = transmitter.new Session(this);
        Random random = new Random(1);
        for (int i = 0; i < noise.length; i++) {
            noise[i] = (float) (0.001 * random.nextGaussian());
        }
    }

    double now() {
        return trueSamples / RATE_HZ;
    }

    void run(double seconds) throws IOException {
        double end = now() + seconds;
        runUntil(() -> now() >= end);
    }

    void runUntil(BooleanSupplier done) throws IOException {
        for (double limit = now() + 600; !done.getAsBoolean(); ) {
            if (now() > limit) {
                throw new AssertionError("ten minutes have passed: " + transmitter.problem());
            }
            pass(true);
            transmitter.place(queue.clock().read().epoch(), 0);
            while (session.step()) {
                // The port is filled before time moves on.
            }
        }
    }

    /** Lets time pass while the transmitter's thread stands still, with or without samples reaching the gateway. */
    void stall(double seconds, boolean receiving) {
        for (double end = now() + seconds; now() < end; ) {
            pass(receiving);
        }
    }

    /** Makes all that is still to come leave later, without a word. */
    void slip(double seconds) {
        firstSeconds += seconds;
    }

    void close() throws IOException {
        session.close();
    }

    private void pass(boolean receiving) {
        tick.clear();
        for (int i = 0; i < TICK_SAMPLES; i++, trueSamples++) {
            long at = Math.round((now() - firstSeconds) * RATE_HZ * (1 + ppm * 1e-6));
            boolean playing = keyed && at >= 0 && at < written && !Double.isNaN(firstSeconds);
            double re = playing ? ring[2 * (int) (at % RING)] : 0;
            double im = playing ? ring[2 * (int) (at % RING) + 1] : 0;
            double heardRe = noise[(int) (2 * trueSamples % noise.length)];
            double heardIm = noise[(int) ((2 * trueSamples + 1) % noise.length)];
            if (re != 0 || im != 0) {
                emit();
                double offsetHz = tunedHz * (1 + ppm * 1e-6) - CENTER_HZ;
                double gain = Math.abs(offsetHz) < RATE_HZ / 2 ? leak : 0;
                double radians = 2 * Math.PI * offsetHz * now();
                heardRe += gain * (re * Math.cos(radians) - im * Math.sin(radians));
                heardIm += gain * (re * Math.sin(radians) + im * Math.cos(radians));
            }
            heardRe += neighbour && now() % 0.007 < 0.003 ? 0.03 : 0;
            tick.putFloat((float) heardRe).putFloat((float) heardIm);
        }
        if (receiving) {
            queue.write(tick.flip());
            for (SampleBlock block = queue.poll(); block != null; block = queue.poll()) {
                queue.recycle(block);
            }
        }
    }

    private void emit() {
        if (emissions.isEmpty()
                || now() - emissions.getLast().endSeconds > 1e-4
                || emissions.getLast().centerHz != tunedHz) {
            emissions.add(new Emission());
            emissions.getLast().startSeconds = now();
            emissions.getLast().centerHz = tunedHz;
        }
        emissions.getLast().endSeconds = now();
    }

    @Override
    public int write(float[] iq, int from, int samples, OptionalLong startNanos, boolean last) {
        double heldSeconds = written / (RATE_HZ * (1 + ppm * 1e-6));
        if (!(firstSeconds + heldSeconds > now())) {
            firstSeconds = now() + latencySeconds - heldSeconds;
        }
        double roomSeconds = now() + latencySeconds + bufferSeconds - firstSeconds - heldSeconds;
        int taken = Math.clamp((long) (roomSeconds * RATE_HZ), 0, samples);
        for (int i = 0; i < taken; i++, written++) {
            System.arraycopy(iq, 2 * (from + i), ring, 2 * (int) (written % RING), 2);
        }
        return taken;
    }

    @Override
    public boolean key(double centerHz) {
        stall(keyingSeconds, true);
        tunedHz = centerHz;
        keyed = true;
        return true;
    }

    @Override
    public void unkey() {
        keyed = false;
    }

    @Override
    public Report report() {
        Report report = underflowReported ? Report.UNDERFLOW : Report.NONE;
        underflowReported = false;
        return report;
    }

    @Override
    public Tie tie() {
        return Tie.EAR;
    }

    @Override
    public double rateHz() {
        return RATE_HZ;
    }

    @Override
    public Span band() {
        return new Span(70e6, 6e9);
    }

    @Override
    public double centerFor(double frequencyHz) {
        return frequencyHz;
    }
}
