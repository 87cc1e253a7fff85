package org.chirpgate.internal.recording;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.crystal.Crystal;
import org.chirpgate.internal.kernels.Interleaving;
import org.chirpgate.internal.text.Decimals;
import org.chirpgate.internal.text.Hertz;
import org.chirpgate.internal.text.Plural;
import org.jspecify.annotations.Nullable;

/** Stored samples and what is known about them. {@link Recordings} opens one. It holds no open file. */
public final class Recording {
    private static final double MAX_RATE_HZ = 128e6;
    private static final double MIN_RATE_HZ = 7812.5;

    private final String name;
    private final List<Path> files;
    private final Input input;
    private final SampleLayout layout;
    private final SampleType type;
    private final double rateHz;
    private final double ppm;
    private final boolean swapped;
    private final int antennas;
    private final long skippedSamples;
    private final long maxSamples;

    Recording(String name, List<Path> files, Input input, SampleLayout layout, Hints hints) {
        if (hints.type() == null) {
            throw new IllegalArgumentException("the sample format of " + name + " is not known: give --format cu8,"
                    + " cs8, cs16, cf32 or another, such as cf64" + (hints.rateHz() == null ? ", and --rate" : ""));
        }
        if (hints.rateHz() == null) {
            throw new IllegalArgumentException(
                    "the sample rate of " + name + " is not known: give it, as in --rate 2M");
        }
        if (!(hints.rateHz() >= MIN_RATE_HZ && hints.rateHz() <= MAX_RATE_HZ)) {
            throw new IllegalArgumentException("the sample rate of " + name + ", " + hints.rateHz()
                    + " Hz, is not from 7.8125k to 128M: give the right one, as in --rate 2M");
        }
        this.name = name;
        this.files = List.copyOf(files);
        this.input = input;
        this.layout = layout;
        type = hints.type();
        rateHz = hints.rateHz();
        ppm = 0;
        swapped = false;
        antennas = 1;
        skippedSamples = 0;
        maxSamples = Long.MAX_VALUE;
    }

    /** For an {@link Excerpt}. */
    Recording(Recording whole, Input input, SampleLayout layout, long skippedSamples, long maxSamples) {
        name = whole.name;
        files = whole.files;
        type = whole.type;
        rateHz = whole.rateHz;
        ppm = whole.ppm;
        swapped = whole.swapped;
        antennas = whole.antennas;
        this.input = input;
        this.layout = layout;
        this.skippedSamples = skippedSamples;
        this.maxSamples = maxSamples;
    }

    private Recording(Recording other, SampleType type, boolean swapped, int antennas) {
        this(other, type, swapped, antennas, other.ppm);
    }

    private Recording(Recording other, SampleType type, boolean swapped, int antennas, double ppm) {
        name = other.name;
        files = other.files;
        input = other.input;
        double morePpm = ppm - other.ppm;
        layout = morePpm == 0 ? other.layout : other.layout.withCrystalError(morePpm);
        rateHz = Crystal.actualHz(other.rateHz, morePpm);
        this.ppm = ppm;
        skippedSamples = other.skippedSamples;
        maxSamples = other.maxSamples;
        this.type = type;
        this.swapped = swapped;
        this.antennas = antennas;
    }

    /** Returns the same bytes read as another type. */
    public Recording withType(SampleType other) {
        return new Recording(this, other, swapped, antennas);
    }

    /** Returns the same bytes read with Q before I. */
    public Recording withSwappedIq() {
        return new Recording(this, type, true, antennas);
    }

    /** Returns the same streams read as the antennas of one radio. */
    public Recording combined() {
        if (streams() < 2 || streams() > Interleaving.MAX_ANTENNAS) {
            throw new IllegalArgumentException(
                    name + " holds " + Plural.count(streams(), "stream") + " of samples, and --combine takes 2 to "
                            + Interleaving.MAX_ANTENNAS + " as antennas: leave it out");
        }
        return new Recording(this, type, swapped, streams());
    }

    /** Returns the same samples with the rate and the centres that a crystal with this error has made. */
    public Recording withCrystalError(double errorPpm) {
        return new Recording(this, type, swapped, antennas, errorPpm);
    }

    /** Returns the crystal's error that its rate and centres allow for. */
    public double ppm() {
        return ppm;
    }

    /** Returns what to call it in messages. */
    public String name() {
        return name;
    }

    /** Returns the files that it is read from, the one with the samples last. Standard input has none. */
    public List<Path> files() {
        return files;
    }

    /** Returns what is wrong with it, short of making it unreadable. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(layout.warnings());
        double centerHz = captures().getFirst().centerHz();
        if (Hertz.isTooLowForCenter(centerHz)) {
            String meant = Hertz.format(Hertz.meantCenter(centerHz));
            warnings.add("its centre is " + Decimals.upTo(centerHz, 6) + " Hz: did you mean " + meant
                    + "? Then give --center " + meant);
        }
        return warnings;
    }

    public SampleType type() {
        return type;
    }

    public boolean swapped() {
        return swapped;
    }

    /** Returns the format of the buffers that a {@link SampleReader} gives. */
    public SampleFormat format() {
        return isConverted() ? SampleFormat.CF32 : type.delivered();
    }

    public double rateHz() {
        return rateHz;
    }

    /** Returns how many radios or antennas were recorded side by side. SigMF calls them channels. */
    public int streams() {
        return layout.streams();
    }

    /** Returns how many of the streams each radio has. */
    public int antennas() {
        return antennas;
    }

    public int radios() {
        return streams() / antennas;
    }

    public List<Capture> captures() {
        return layout.captures();
    }

    /** Returns each centre that the recording is tuned to, once. */
    public List<Double> centersHz() {
        return captures().stream().map(Capture::centerHz).distinct().toList();
    }

    /** Returns whether only its start can be read a second time. */
    public boolean isPipe() {
        return input.pipe();
    }

    /** Returns the number of stored samples in each stream, or -1 if only reading them tells. */
    public long samples() {
        if (input.size() < 0) {
            return -1;
        }
        long bytes = Math.min(input.size(), layout.endByte());
        for (Capture capture : captures()) {
            bytes = Math.max(0, bytes - capture.headerBytes());
        }
        return Math.min(maxSamples, bytes / frameBytes());
    }

    /** Returns how many stored samples come before it, if it is an {@link Excerpt}. */
    public long skippedSamples() {
        return skippedSamples;
    }

    /** Returns the capture in force at a time since the start, gaps included. */
    public Capture captureAt(double seconds) {
        // A frame that begins with its capture may be measured a little before it.
        double sample = (seconds + 1e-3) * rateHz;
        return captures().get(lastCapture(capture -> capture.firstSample() + capture.lostSamples() <= sample));
    }

    /** Returns which capture holds a stored sample. */
    public int captureIndex(long sample) {
        return lastCapture(capture -> capture.firstSample() <= sample);
    }

    /** Returns when a stored sample was taken, in seconds since the start, gaps included. */
    public double secondsAt(long sample) {
        return (sample + captures().get(captureIndex(sample)).lostSamples()) / rateHz;
    }

    /** Returns the stored sample that was taken at a time since the start, gaps included. */
    public long sampleAt(double seconds) {
        return Math.max(0, Math.round(seconds * rateHz) - captureAt(seconds).lostSamples());
    }

    /** Returns the date of a time since the start, or null if the recording has none. */
    public @Nullable Instant timeAt(double seconds) {
        Capture capture = captureAt(seconds);
        double since = seconds - (capture.firstSample() + capture.lostSamples()) / rateHz;
        return capture.time() == null ? null : capture.time().plusNanos(1000 * Math.round(since * 1e6));
    }

    /** Starts reading all of it. A pipe allows this once. */
    public SampleReader read() throws IOException {
        return new SampleReader(this, input.opener().open(true), 0, maxSamples);
    }

    /** Starts reading the stored samples from {@code from} up to {@code to}. Of a pipe, it gives the first 32 MiB. */
    public SampleReader peek(long from, long to) throws IOException {
        return new SampleReader(this, input.peek(), from, Math.min(to, maxSamples));
    }

    /** Returns the first stored sample that was taken at or after a time. In a gap, that is the one that ends it. */
    long firstSampleFrom(double seconds) {
        long sample = Math.round(seconds * rateHz);
        int index = lastCapture(capture -> capture.firstSample() + capture.lostSamples() <= sample);
        return Math.min(
                sample - captures().get(index).lostSamples(),
                index + 1 < captures().size() ? captures().get(index + 1).firstSample() : Long.MAX_VALUE);
    }

    /** Returns the index of the last capture that passes a test which the later ones fail, or else 0. */
    private int lastCapture(Predicate<Capture> test) {
        int low = 0;
        int high = captures().size() - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (test.test(captures().get(middle))) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    Input input() {
        return input;
    }

    SampleLayout layout() {
        return layout;
    }

    boolean isConverted() {
        return !type.isNative() || radios() > 1 || swapped;
    }

    /** Returns the size of one sample of every stream. */
    int frameBytes() {
        return type.bytesPerSample() * streams();
    }
}
