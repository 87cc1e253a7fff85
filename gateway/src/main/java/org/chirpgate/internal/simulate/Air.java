package org.chirpgate.internal.simulate;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.chirpgate.SampleFormat;

/**
 * Renders frames, bursts and white noise as a radio's endless stream of samples. The same seed gives the same stream,
 * however it is cut into calls. It also gives a frame the same fades at any sample rate, and neither a frame's {@link
 * Variation} nor a burst changes anything else in the stream.
 */
public final class Air {
    private static final int CHUNK_SAMPLES = 4096;

    private final double rateHz;
    private final double centerHz;
    private final double noiseRms;
    private final List<SimulatedFrame> waiting;
    private final List<Interferer> waitingBursts;
    private final List<Emitter> sending = new ArrayList<>();
    private final List<Emitter> interfering = new ArrayList<>();
    private final SplittableRandom noise;
    private final SplittableRandom phases;
    private final SplittableRandom bursts;
    private final float[] chunk = new float[2 * CHUNK_SAMPLES];
    private long position;

    /** Prepares a stream without bursts. */
    public Air(double rateHz, double centerHz, double noiseRms, List<? extends SimulatedFrame> frames, long seed) {
        this(rateHz, centerHz, noiseRms, frames, List.of(), seed);
    }

    /**
     * Prepares a stream.
     *
     * @param noiseRms the noise's amplitude over the whole band, where full scale is 1; all levels are set against it
     */
    public Air(
            double rateHz,
            double centerHz,
            double noiseRms,
            List<? extends SimulatedFrame> frames,
            List<Interferer> interferers,
            long seed) {
        this.rateHz = rateHz;
        this.centerHz = centerHz;
        this.noiseRms = noiseRms;
        waiting = new ArrayList<>(frames);
        waiting.sort(Comparator.comparingDouble(SimulatedFrame::startSeconds).reversed());
        waitingBursts = new ArrayList<>(interferers);
        waitingBursts.sort(Comparator.comparingDouble(Interferer::startSeconds).reversed());
        noise = new SplittableRandom(seed);
        phases = noise.split();
        bursts = new SplittableRandom(~seed);
    }

    /** Returns the next samples in a buffer that is ready to be read. Integer formats clip at full scale. */
    public ByteBuffer next(int samples, SampleFormat format) {
        ByteBuffer out = ByteBuffer.allocate(samples * format.bytesPerSample()).order(ByteOrder.LITTLE_ENDIAN);
        for (int left = samples; left > 0; left -= CHUNK_SAMPLES) {
            int count = Math.min(left, CHUNK_SAMPLES);
            next(chunk, count);
            for (int i = 0; i < 2 * count; i++) {
                put(out, chunk[i], format);
            }
        }
        return out.flip();
    }

    /** Writes the next samples as interleaved I and Q. */
    public void next(float[] iq, int samples) {
        double deviation = noiseRms / Math.sqrt(2);
        for (int i = 0; i < 2 * samples; i++) {
            iq[i] = (float) (deviation * noise.nextGaussian());
        }
        long end = position + samples;
        while (!waiting.isEmpty() && waiting.getLast().startSeconds() * rateHz < end) {
            SimulatedFrame frame = waiting.removeLast();
            double amplitude = noiseRms * Math.sqrt(Math.pow(10, frame.snrDb() / 10) * frame.bandwidthHz() / rateHz);
            sending.add(new FrameEmitter(frame, rateHz, centerHz, amplitude, phases.nextDouble()));
        }
        while (!waitingBursts.isEmpty() && waitingBursts.getLast().startSeconds() * rateHz < end) {
            interfering.add(new BurstEmitter(waitingBursts.removeLast(), rateHz, centerHz, noiseRms, bursts.split()));
        }
        add(sending, iq, end);
        add(interfering, iq, end);
        position = end;
    }

    /** Adds what some emitters send up to a sample, and removes those that have then ended. */
    private void add(List<Emitter> emitters, float[] iq, long end) {
        for (Emitter emitter : emitters) {
            long first = Math.max(position, (long) Math.ceil(emitter.startSeconds() * rateHz));
            long last = Math.min(end, (long) Math.ceil(emitter.endSeconds() * rateHz));
            emitter.add(first, last, iq, 2 * (int) (first - position));
        }
        emitters.removeIf(emitter -> emitter.endSeconds() * rateHz <= end);
    }

    private static void put(ByteBuffer out, float value, SampleFormat format) {
        switch (format) {
            case CU8 -> out.put((byte) Math.clamp(Math.round(value * 128 + 127.4f), 0, 255));
            case CS8 -> out.put((byte) Math.clamp(Math.round(value * 128), -128, 127));
            case CS16 -> out.putShort((short) Math.clamp(Math.round(value * 32768), -32768, 32767));
            case CF32 -> out.putFloat(value);
        }
    }
}
