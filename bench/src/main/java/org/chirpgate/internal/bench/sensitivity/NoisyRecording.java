package org.chirpgate.internal.bench.sensitivity;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.chirpgate.Packet;
import org.chirpgate.Radio;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.kernels.Backends;
import org.chirpgate.internal.lora.Techniques;
import org.chirpgate.internal.lora.phy.FrameCode;
import org.chirpgate.internal.lora.phy.Framing;
import org.chirpgate.internal.lora.phy.Header;
import org.chirpgate.internal.receive.Pipeline;
import org.chirpgate.internal.recording.Recording;
import org.chirpgate.internal.recording.Recordings;
import org.chirpgate.internal.recording.SampleReader;

/** A recording of a real chip, replayed under fresh white noise. Its own level and SNR are as the receiver reports them. */
final class NoisyRecording {
    private static final int MAX_SAMPLES = 1 << 24;
    private static final int CHUNK_FLOATS = 1 << 14;

    /** Each chunk takes its noise from a random place in this many values, which is far quicker than drawing them. */
    private static final int POOL_FLOATS = 1 << 22;

    /** Each replay has noise alone for this long after it, and for up to twice as long before it. */
    private static final int PAUSE_SYMBOLS = 4;

    /** Frames sent and received, and packets passed as good that are not in the recording. */
    record Count(int sent, int received, int falsePackets) {}

    private final Manifest.Entry entry;
    private final Radio radio;
    private final float[] samples;
    private final float[] pool = new float[POOL_FLOATS + CHUNK_FLOATS];
    private final Packet weakest;
    private final long seed;

    NoisyRecording(Manifest.Entry entry, long seed) throws IOException {
        this.entry = entry;
        this.seed = seed;
        Recording recording = Recordings.open(entry.file(), entry.hints()).getFirst();
        radio = new Radio(
                recording.rateHz(), recording.centersHz().getFirst(), SampleFormat.CF32, List.of(entry.channel()));
        samples = load(recording);
        SplittableRandom random = new SplittableRandom(seed);
        for (int i = 0; i < pool.length; i++) {
            pool[i] = (float) random.nextGaussian();
        }
        List<Packet> clean = new ArrayList<>();
        try (Pipeline pipeline = open(Techniques.ALL, clean::add)) {
            push(pipeline, samples, samples.length, 0, random);
        }
        clean.removeIf(packet -> packet.crc() == Packet.Crc.BAD);
        if (!clean.stream().map(Packet::payloadHex).toList().containsAll(entry.payloadsHex())) {
            throw new IOException(entry.file() + " does not give its payloads even without noise: check the manifest");
        }
        clean.removeIf(packet -> !entry.payloadsHex().contains(packet.payloadHex()));
        clean.sort((one, other) -> Double.compare(one.rssiDbfs(), other.rssiDbfs()));
        weakest = clean.getFirst();
    }

    /** Returns the SNR of the weakest frame with no noise added. SNRs are always that frame's. */
    double cleanSnrDb() {
        return weakest.snrDb();
    }

    /** Returns the mode and length of the weakest frame. */
    FrameCode code() {
        Header header = new Header(weakest.payload().length, weakest.codingRate(), weakest.crc() == Packet.Crc.OK);
        return new FrameCode(new Framing(weakest.spreadingFactor(), true, false), header, weakest.ldro());
    }

    /** Replays the recording. All techniques and all SNRs get the same noise, scaled. */
    Count replay(Techniques techniques, double snrDb, int trials) {
        double missing = Math.max(0, Math.pow(10, -snrDb / 10) - Math.pow(10, -cleanSnrDb() / 10));
        double samplesPerChip = radio.sampleRateHz() / entry.channel().bandwidthHz();
        float deviation = (float) Math.sqrt(Math.pow(10, weakest.rssiDbfs() / 10) * missing * samplesPerChip / 2);
        int pause = (int) (samplesPerChip * (PAUSE_SYMBOLS << weakest.spreadingFactor()));
        SplittableRandom random = new SplittableRandom(seed + 1);
        List<Packet> packets = new ArrayList<>();
        int received = 0;
        int passed = 0;
        try (Pipeline pipeline = open(techniques, packets::add)) {
            for (int trial = 0; trial < trials; trial++) {
                push(pipeline, new float[0], 2 * random.nextInt(pause, 2 * pause), deviation, random);
                push(pipeline, samples, samples.length + 2 * pause, deviation, random);
                pipeline.drain(0);
                List<String> awaited = new ArrayList<>(entry.payloadsHex());
                for (Packet packet : packets) {
                    if (packet.crc() != Packet.Crc.BAD) {
                        passed++;
                        received += awaited.remove(packet.payloadHex()) ? 1 : 0;
                    }
                }
                packets.clear();
            }
        }
        return new Count(trials * entry.payloadsHex().size(), received, passed - received);
    }

    private Pipeline open(Techniques techniques, Consumer<Packet> listener) {
        return new Pipeline(List.of(radio), Backends.cpu().name(), 1, techniques, listener);
    }

    /** Pushes this many floats of a signal, which is zero past its end, with noise added. */
    private void push(Pipeline pipeline, float[] signal, int floats, float deviation, SplittableRandom random) {
        ByteBuffer bytes = ByteBuffer.allocate(CHUNK_FLOATS * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        FloatBuffer view = bytes.asFloatBuffer();
        float[] chunk = new float[CHUNK_FLOATS];
        float[] noise = new float[CHUNK_FLOATS];
        for (int at = 0; at < floats; at += CHUNK_FLOATS) {
            int count = Math.min(CHUNK_FLOATS, floats - at);
            int left = Math.clamp((long) signal.length - at, 0, count);
            System.arraycopy(signal, Math.min(at, signal.length), chunk, 0, left);
            Arrays.fill(chunk, left, count, 0);
            System.arraycopy(pool, random.nextInt(POOL_FLOATS), noise, 0, count);
            for (int i = 0; i < count; i++) {
                chunk[i] += deviation * noise[i];
            }
            view.put(0, chunk, 0, count);
            pipeline.push(0, bytes.position(0).limit(count * Float.BYTES));
        }
    }

    private static float[] load(Recording recording) throws IOException {
        float[] values = new float[0];
        int filled = 0;
        try (SampleReader reader = recording.read()) {
            while (reader.next()) {
                if (filled / 2 + reader.count() > MAX_SAMPLES) {
                    throw new IOException(recording.name() + " has over " + MAX_SAMPLES + " samples: cut out a frame");
                }
                if (filled + 2 * reader.count() > values.length) {
                    values = Arrays.copyOf(values, 2 * (filled + reader.count()));
                }
                for (int i = 0; i < 2 * reader.count(); i++) {
                    values[filled++] = reader.component(0, i / 2, i % 2);
                }
            }
        }
        return Arrays.copyOf(values, filled);
    }
}
