package org.chirpgate.internal.radio.soapy;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.radio.tx.Port;
import org.chirpgate.internal.region.Span;
import org.chirpgate.internal.text.Hertz;
import org.jspecify.annotations.Nullable;

/** A device's transmit stream. It tunes to each burst's carrier, so that its leak and its image stay in that channel. */
final class SoapyPort implements Port, AutoCloseable {
    /** A longer wait for room would hold up the retuning between two bursts. */
    private static final long TIMEOUT_MICROS = 5000;

    /** More than drivers take at a time. */
    private static final int CAPACITY = 1 << 16;

    /** A radio may report every late packet of a burst. */
    private static final int MAX_REPORTS = 256;

    /** About 1 ppm, which is little beside the crystal's own error. */
    private static final double TUNING_TOLERANCE_HZ = 1000;

    /** What a driver that does not tell its range is taken to reach. */
    private static final Span ANYWHERE = new Span(0, 1e12);

    private final Chain chain;
    private final Tie tie;
    private final double rateHz;
    private final @Nullable Double fixedCenterHz;
    private final Span band;
    private final SoapyStream stream;
    private final Duration patience;
    private double tunedHz;
    private boolean muted;
    private boolean refusing;
    private long refusedNanos;
    private boolean reports = true;
    private Report worst = Report.NONE;

    /** Takes a chain that is set up and tuned. A fixed centre is one that it never leaves. */
    SoapyPort(Chain chain, Tie tie, double rateHz, double tunedHz, boolean fixed, Duration patience)
            throws IOException {
        this.patience = patience;
        this.chain = chain;
        this.tie = tie;
        this.rateHz = rateHz;
        this.tunedHz = tunedHz;
        fixedCenterHz = fixed ? tunedHz : null;
        band = fixed ? Span.ofBand(rateHz, tunedHz) : span(chain.frequencies());
        unkey();
        stream = chain.openStream(SampleFormat.CF32, CAPACITY);
    }

    private static Span span(List<Range> ranges) {
        return new Span(
                ranges.stream().mapToDouble(Range::least).min().orElse(ANYWHERE.lowHz()),
                ranges.stream().mapToDouble(Range::most).max().orElse(ANYWHERE.highHz()));
    }

    /** Starts the stream, or starts it again after a failure. */
    void start() throws IOException {
        refusing = false;
        stream.deactivate();
        stream.activate();
    }

    @Override
    public Tie tie() {
        return tie;
    }

    @Override
    public double rateHz() {
        return rateHz;
    }

    @Override
    public Span band() {
        return band;
    }

    @Override
    public double centerFor(double frequencyHz) {
        return fixedCenterHz == null ? frequencyHz : fixedCenterHz;
    }

    @Override
    public boolean key(double centerHz) throws IOException {
        boolean changes = centerHz != tunedHz || muted;
        if (centerHz != tunedHz) {
            tunedHz = Double.NaN;
            double actualHz = chain.tune(centerHz);
            if (Math.abs(actualHz - centerHz) > TUNING_TOLERANCE_HZ) {
                throw new IOException(
                        "the radio tunes to " + Hertz.format(actualHz) + "Hz when asked for " + Hertz.format(centerHz));
            }
            tunedHz = centerHz;
        }
        if (muted) {
            muted = false;
            chain.mute(false);
        }
        return changes;
    }

    @Override
    public void unkey() throws IOException {
        if (!muted) {
            chain.mute(true);
            muted = true;
        }
    }

    @Override
    public int write(float[] iq, int from, int samples, OptionalLong startNanos, boolean last) throws IOException {
        int count = Math.min(samples, stream.room());
        MemorySegment.copy(iq, 2 * from, stream.buffer(), JAVA_FLOAT, 0, 2 * count);
        int flags = (startNanos.isPresent() ? SoapyStream.HAS_TIME : 0)
                | (last && count == samples ? SoapyStream.END_BURST : 0);
        int result = stream.write(count, flags, startNanos.orElse(0), TIMEOUT_MICROS);
        if (result < 0 && result != SoapyStream.TIMEOUT && !note(result)) {
            throw stream.failure("the stream has failed", result);
        }
        watch(result > 0);
        return Math.clamp(result, 0, count);
    }

    /** Most drivers show an unplugged radio only by timing out for ever. */
    private void watch(boolean taken) throws IOException {
        if (!taken && !refusing) {
            refusedNanos = System.nanoTime();
        }
        refusing = !taken;
        if (refusing && System.nanoTime() - refusedNanos > patience.toNanos()) {
            throw new IOException("the radio takes no samples");
        }
    }

    @Override
    public Report report() {
        for (int i = 0; reports && i < MAX_REPORTS; i++) {
            int result = stream.status();
            reports = result != SoapyStream.NOT_SUPPORTED;
            if (result != 0 && !note(result)) {
                break;
            }
        }
        Report report = worst;
        worst = Report.NONE;
        return report;
    }

    /** Returns whether a result is one that spoils a burst but not the stream. */
    private boolean note(int result) {
        if (result == SoapyStream.TIME_ERROR) {
            worst = Report.LATE;
        } else if (result == SoapyStream.UNDERFLOW && worst == Report.NONE) {
            worst = Report.UNDERFLOW;
        }
        return result == SoapyStream.TIME_ERROR || result == SoapyStream.UNDERFLOW;
    }

    @Override
    public void close() throws IOException {
        stream.close();
    }
}
