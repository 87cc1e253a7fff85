package org.chirpgate.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.chirpgate.AnyPacket;
import org.chirpgate.internal.recording.Annotation;
import org.chirpgate.internal.recording.Recording;
import org.chirpgate.internal.recording.SampleReader;
import org.chirpgate.internal.recording.SigmfWriter;
import org.chirpgate.internal.survey.Spectrogram;
import org.chirpgate.internal.survey.SpectrogramImage;
import org.jspecify.annotations.Nullable;

/** Collects what {@code --annotate} and {@code --plot} need while a recording is decoded, and then writes them. */
final class PacketAnnotations {
    /** This many of the longest packets still make metadata small enough to be opened again. */
    static final int MAX_PACKETS = 75_000;

    private final Recording recording;
    private final Recording part;
    private final @Nullable Path annotationPath;
    private final @Nullable Path plotPath;
    private final @Nullable Spectrogram spectrogram;
    private final List<Annotation> packets = new ArrayList<>();
    private final CountDownLatch begun = new CountDownLatch(1);
    private final CountDownLatch ended = new CountDownLatch(1);
    private long leftOut;

    /** The annotations describe the whole recording, and the plot only the {@code part} that is decoded. */
    PacketAnnotations(Recording recording, Recording part, @Nullable Path annotationPath, @Nullable Path plotPath) {
        this.recording = recording;
        this.part = part;
        this.annotationPath = annotationPath;
        this.plotPath = plotPath;
        spectrogram = plotPath == null ? null : SpectrogramImage.spectrogramFor(part);
    }

    void add(SampleReader block) {
        if (spectrogram != null) {
            spectrogram.add(block);
        }
    }

    void add(AnyPacket packet) {
        if (packets.size() == MAX_PACKETS) {
            leftOut++;
        } else if (annotationPath != null || plotPath != null) {
            packets.add(Annotation.of(packet, recording));
        }
    }

    void write() throws IOException {
        begun.countDown();
        try {
            writeFiles();
        } finally {
            ended.countDown();
        }
    }

    /** On another thread, waits briefly for {@link #write} to begin and, if it does, for it to end. */
    void awaitWriting() {
        try {
            if (begun.await(2, TimeUnit.SECONDS)) {
                ended.await();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void writeFiles() throws IOException {
        if (leftOut > 0) {
            Messages.say("only the first " + MAX_PACKETS + " packets are marked; " + leftOut + " are not");
        }
        if (annotationPath != null) {
            SigmfWriter.annotated(annotationPath, recording, packets);
            Messages.say("wrote " + annotationPath);
        }
        if (plotPath != null && spectrogram != null) {
            SpectrogramImage.write(plotPath, part, spectrogram, packets);
            Messages.say("wrote " + plotPath);
        }
    }
}
