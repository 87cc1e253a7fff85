package org.chirpgate.internal.survey;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.chirpgate.internal.kernels.PlainFft;
import org.chirpgate.internal.kernels.Signal;
import org.chirpgate.internal.recording.SampleReader;

/**
 * Power over time and frequency for the first stream of a recording, in bounded memory and time. A long row is the mean
 * of spectra taken at random places in it, and rows are joined in pairs whenever there are too many.
 */
public final class Spectrogram {
    /** Spectra in a row that smooth the noise enough for a picture, or for a weak burst. */
    static final int FINE = 48;

    /** Enough for the width of a screen. */
    static final int ROWS = 2048;

    private static final int MIN_BINS = 128;
    private static final int MAX_BINS = 1024;

    private static final class Row {
        final float[] sum;
        int spectra;

        Row(int bins) {
            sum = new float[bins];
        }
    }

    private final int bins;
    private final int spectraInRow;
    private final int maxRows;
    private final PlainFft fft;
    private final float[] window;
    private final Signal samples;
    private final Signal spectrum;
    private final SplittableRandom places = new SplittableRandom(1);
    private final List<Row> rows = new ArrayList<>();
    private long rowSamples;
    private long windowStart;
    private int filled;
    private long length;

    /** Keeps floats of any scale within the range of their squares. */
    private double gain;

    /** Prepares for a {@code known} number of samples, or for -1. */
    Spectrogram(long known, int spectraInRow) {
        this(known, spectraInRow, ROWS, MAX_BINS);
    }

    Spectrogram(long known, int spectraInRow, int maxRows, int maxBins) {
        this.spectraInRow = spectraInRow;
        this.maxRows = maxRows;
        bins = Math.clamp(
                known < 0 ? MAX_BINS / 2 : Long.highestOneBit((long) Math.sqrt(known / 4.0)), MIN_BINS, maxBins);
        rowSamples = Math.max(bins, Math.ceilDiv(known, maxRows));
        fft = new PlainFft(bins);
        samples = Signal.zeros(bins);
        spectrum = Signal.zeros(bins);
        window = new float[bins];
        for (int i = 0; i < bins; i++) {
            window[i] = (float) Math.pow(Math.sin(Math.PI * (i + 0.5) / bins), 2);
        }
    }

    /** Takes the reader's block. Blocks must come in order from the first. */
    public void add(SampleReader block) {
        length = block.firstSample() + block.count();
        while (windowStart + filled < length) {
            int at = (int) (windowStart + filled - block.firstSample());
            for (; filled < bins && at < block.count(); filled++, at++) {
                samples.re()[filled] = block.component(0, at, 0);
                samples.im()[filled] = block.component(0, at, 1);
            }
            if (filled == bins) {
                accumulate();
                long spare = Math.max(0, rowSamples / spectraInRow - bins);
                windowStart += bins + places.nextLong(2 * spare + 1);
                filled = 0;
            }
        }
    }

    int bins() {
        return bins;
    }

    int rows() {
        return rows.size();
    }

    long rowSamples() {
        return rowSamples;
    }

    /** Returns the number of samples seen. */
    long length() {
        return length;
    }

    /** Returns how many spectra a row is the mean of. */
    int spectra(int row) {
        return rows.get(row).spectra;
    }

    /** Returns power on an arbitrary scale. Bin 0 is the lowest frequency. */
    float power(int row, int bin) {
        return rows.get(row).sum[bin] / Math.max(1, spectra(row));
    }

    private void accumulate() {
        if (gain == 0) {
            gain = typicalGain();
        }
        for (int i = 0; i < bins; i++) {
            samples.re()[i] = scaled(samples.re()[i]) * window[i];
            samples.im()[i] = scaled(samples.im()[i]) * window[i];
        }
        fft.forward(samples, 0, spectrum, 0);
        if (windowStart / rowSamples >= maxRows) {
            halve();
        }
        while (rows.size() <= windowStart / rowSamples) {
            rows.add(new Row(bins));
        }
        Row row = rows.getLast();
        row.spectra++;
        for (int bin = 0; bin < bins; bin++) {
            row.sum[bin] += spectrum.power(bin ^ (bins / 2));
        }
    }

    /** Returns the inverse of the window's geometric mean, which a few wild values do not move, or 0 for silence. */
    private double typicalGain() {
        double exponents = 0;
        int count = 0;
        for (float value : samples.re()) {
            if (value != 0 && Float.isFinite(value)) {
                exponents += Math.getExponent(value);
                count++;
            }
        }
        return count == 0 ? 0 : Math.pow(2, -exponents / count);
    }

    private float scaled(float value) {
        double scaled = value * gain;
        return Math.abs(scaled) < 1e12 ? (float) scaled : 0;
    }

    private void halve() {
        List<Row> joined = new ArrayList<>();
        for (int i = 0; i < rows.size(); i++) {
            if (i % 2 == 0) {
                joined.add(rows.get(i));
            } else {
                joined.getLast().spectra += spectra(i);
                for (int bin = 0; bin < bins; bin++) {
                    joined.getLast().sum[bin] += rows.get(i).sum[bin];
                }
            }
        }
        rows.clear();
        rows.addAll(joined);
        rowSamples *= 2;
    }
}
