package org.chirpgate.internal.simulate;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.chirpgate.SampleFormat;

/** Renders frames and white noise as a radio's endless stream of samples. The same seed gives the same stream. */
public final class Air {
    private static final int TABLE_SIZE = 1 << 14;
    private static final float[] COSINE = new float[TABLE_SIZE];
    private static final int CHUNK_SAMPLES = 4096;

    static {
        for (int i = 0; i < TABLE_SIZE; i++) {
            COSINE[i] = (float) Math.cos(2 * Math.PI * i / TABLE_SIZE);
        }
    }

    private record Sender(Transmission frame, Waveform waveform, float amplitude, double phase) {}

    private final double rateHz;
    private final double centerHz;
    private final double noiseRms;
    private final List<Transmission> waiting;
    private final List<Sender> sending = new ArrayList<>();
    private final SplittableRandom noise;
    private final SplittableRandom phases;
    private final float[] chunk = new float[2 * CHUNK_SAMPLES];
    private long position;

    /**
     * Prepares a stream.
     *
     * @param noiseRms the noise's amplitude over the whole band, where full scale is 1; frames are set against it
     */
    public Air(double rateHz, double centerHz, double noiseRms, List<Transmission> frames, long seed) {
        this.rateHz = rateHz;
        this.centerHz = centerHz;
        this.noiseRms = noiseRms;
        waiting = new ArrayList<>(frames);
        waiting.sort(Comparator.comparingDouble(Transmission::startSeconds).reversed());
        noise = new SplittableRandom(seed);
        phases = noise.split();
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
            Transmission frame = waiting.removeLast();
            double amplitude = noiseRms * Math.sqrt(Math.pow(10, frame.snrDb() / 10) * frame.bandwidthHz() / rateHz);
            sending.add(new Sender(frame, new Waveform(frame, centerHz), (float) amplitude, phases.nextDouble()));
        }
        for (Sender sender : sending) {
            add(sender, iq, end);
        }
        sending.removeIf(sender -> sender.frame().endSeconds() * rateHz <= end);
        position = end;
    }

    private void add(Sender sender, float[] iq, long end) {
        double start = sender.frame().startSeconds();
        long last = Math.min(end, (long) Math.ceil(sender.frame().endSeconds() * rateHz));
        for (long n = Math.max(position, (long) Math.ceil(start * rateHz)); n < last; n++) {
            double cycles = sender.phase() + sender.waveform().phase(n / rateHz - start);
            int step = (int) (long) Math.rint(cycles * TABLE_SIZE);
            int at = 2 * (int) (n - position);
            iq[at] += sender.amplitude() * COSINE[step & (TABLE_SIZE - 1)];
            iq[at + 1] += sender.amplitude() * COSINE[(step - TABLE_SIZE / 4) & (TABLE_SIZE - 1)];
        }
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
