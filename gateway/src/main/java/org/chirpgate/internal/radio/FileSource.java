package org.chirpgate.internal.radio;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.chirpgate.internal.recording.Capture;
import org.chirpgate.internal.recording.Hints;
import org.chirpgate.internal.recording.Recording;
import org.chirpgate.internal.recording.Recordings;
import org.chirpgate.internal.recording.SampleReader;

/** Plays a recording once, in real time. Its gaps count as lost samples, and take no time to play. */
public final class FileSource {
    private static final double SLICE_SECONDS = 0.005;

    private FileSource() {}

    /** Returns the tuning with which a recording begins. */
    public static Tuning tuning(SourceAddress address) throws IOException {
        Recording recording = recording(address);
        return tuning(recording, recording.captures().getFirst());
    }

    private static Tuning tuning(Recording recording, Capture capture) {
        return new Tuning(recording.rateHz(), capture.centerHz(), recording.format(), recording.antennas());
    }

    private static Recording recording(SourceAddress address) throws IOException {
        Path path = Path.of(address.host());
        if (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path)) {
            throw new IllegalArgumentException(address + " is a pipe or a device: write --source - < " + address);
        }
        SourceOptions options = address.options();
        List<Recording> found =
                Recordings.open(path, new Hints(options.format(), options.rateHz(), options.centerHz(), null));
        if (found.size() == 1 && options.combine()) {
            return found.getFirst().combined();
        }
        if (found.size() != 1 || found.getFirst().streams() != 1) {
            throw new IllegalArgumentException(address + " holds several streams: use decode, or give a single one"
                    + (found.size() == 1 ? ", or add --combine if they are antennas" : ""));
        }
        return found.getFirst();
    }

    public static Source open(SourceAddress address, SampleQueue queue) throws IOException {
        Recording recording = recording(address);
        queue.runsFree();
        return new ThreadSource(open -> {
            try (SampleReader reader = recording.read()) {
                play(recording, reader, queue, open);
                queue.end("");
            } catch (IOException e) {
                queue.end(String.valueOf(e.getMessage()));
            }
        });
    }

    private static void play(Recording recording, SampleReader reader, SampleQueue queue, BooleanSupplier open)
            throws IOException {
        int size = recording.antennas() * recording.format().bytesPerSample();
        int sliceBytes = (int) Math.ceil(SLICE_SECONDS * recording.rateHz()) * size;
        long beganNanos = System.nanoTime();
        long played = 0;
        long lost = 0;
        while (open.getAsBoolean() && reader.next()) {
            Capture capture = reader.capture();
            queue.retune(tuning(recording, capture));
            if (capture.lostSamples() > lost) {
                queue.lose(capture.lostSamples() - lost);
                lost = capture.lostSamples();
            }
            ByteBuffer samples = reader.samples(0);
            for (int end = samples.limit(); samples.position() < end && open.getAsBoolean(); ) {
                samples.limit(Math.min(end, samples.position() + sliceBytes));
                played += samples.remaining() / size;
                LockSupport.parkNanos(beganNanos + (long) (played / recording.rateHz() * 1e9) - System.nanoTime());
                queue.write(samples);
            }
        }
    }
}
