package org.chirpgate.internal.bench.speed;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.chirpgate.Channel;
import org.chirpgate.Radio;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.region.Region;
import org.chirpgate.internal.simulate.Air;
import org.chirpgate.internal.simulate.Traffic;
import org.chirpgate.internal.simulate.Transmission;
import org.chirpgate.internal.text.FileErrors;

/** A few seconds of simulated air on the 125 kHz channels of a region, to be played in a loop. */
enum Scene {
    EU868("EU868", 2e6, 867.8e6, 10, 10),
    US915("US915", 16e6, 908.6e6, 2, 80),
    /** Noise alone, in which the search still finds false candidates. */
    QUIET("EU868", 2e6, 867.8e6, 10, 0),
    /** Zeros, to show what the blocks themselves cost. */
    SILENT("EU868", 2e6, 867.8e6, 10, 0);

    static final double NOISE_RMS = 0.03;
    private static final int CHUNK_SAMPLES = 1 << 16;

    private final String region;
    private final double rateHz;
    private final double centerHz;
    private final double seconds;
    private final double framesPerSecond;

    Scene(String region, double rateHz, double centerHz, double seconds, double framesPerSecond) {
        this.region = region;
        this.rateHz = rateHz;
        this.centerHz = centerHz;
        this.seconds = seconds;
        this.framesPerSecond = framesPerSecond;
    }

    Radio radio() {
        List<Channel> channels = Region.named(region).channelsIn(rateHz, centerHz).stream()
                .filter(channel -> channel.bandwidthHz() == 125e3)
                .toList();
        return new Radio(rateHz, centerHz, SampleFormat.CS16, channels);
    }

    double seconds() {
        return seconds;
    }

    List<Transmission> frames(long seed) {
        return framesPerSecond == 0 ? List.of() : Traffic.poisson(radio().channels(), seconds, framesPerSecond, seed);
    }

    /** Writes the samples, so that the process that is measured neither makes nor holds them. */
    void render(Path file, long seed) throws IOException {
        Air air = new Air(rateHz, centerHz, this == SILENT ? 0 : NOISE_RMS, frames(seed), seed);
        try (FileChannel out = FileChannel.open(file, StandardOpenOption.WRITE)) {
            for (long left = Math.round(seconds * rateHz); left > 0; left -= CHUNK_SAMPLES) {
                ByteBuffer bytes = air.next((int) Math.min(left, CHUNK_SAMPLES), SampleFormat.CS16);
                while (bytes.hasRemaining()) {
                    out.write(bytes);
                }
            }
        } catch (IOException e) {
            throw FileErrors.writing(file, e);
        }
    }
}
