package org.chirpgate.internal.channel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chirpgate.internal.kernels.ChannelBatch;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Replica;
import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.kernels.Segment;
import org.chirpgate.internal.kernels.Signal;
import org.chirpgate.internal.kernels.Windows;
import org.chirpgate.internal.kernels.cpu.Correlator;
import org.chirpgate.internal.kernels.cpu.SampleRing;

/**
 * The later stages' view of one channel's samples. It shows them as they were after one block, however many more the
 * batch has brought, so that nothing depends on the size of batches.
 */
public final class ChannelHistory {
    private final SampleRing ring;
    private final int reachChips;
    private final NoiseFloor floor = new NoiseFloor();
    private Correlator correlator;
    private double powerScale = 1;
    private long nowChips;
    private float blockPower;

    public ChannelHistory(SampleRing ring, Correlator correlator) {
        this.ring = ring;
        this.correlator = correlator;
        reachChips = ring.plan().historyChips() - ring.bank().hopChips(ring.plan());
    }

    /** Takes the work space of the thread that reads it from now on. */
    public void use(Correlator own) {
        correlator = own;
    }

    public double bandwidthHz() {
        return ring.plan().bandwidthHz();
    }

    /** Makes the next block visible, given its place in its batch. */
    public void reveal(ChannelBatch batch, int index) {
        Segment segment = batch.segment();
        powerScale = 1 / ((double) segment.gain() * segment.gain());
        blockPower = batch.powers()[index];
        if (!segment.padded()[index]) {
            floor.add(powerScale * batch.powers()[index]);
        }
        nowChips = (segment.firstBlock() + index + 1) * ring.bank().hopChips(ring.plan());
    }

    /** Returns the noise power in the channel's bandwidth, or infinity while it is not known. */
    public double noisePower() {
        return floor.power() / powerScale;
    }

    /** Returns the chips that each block adds. */
    public int blockChips() {
        return ring.bank().hopChips(ring.plan());
    }

    /** Returns where the radio's centre lies in the samples, before any inversion. */
    public double radioCenterHz() {
        return -ring.bank().centerBin(ring.plan()) * ring.bank().binHz();
    }

    /** Returns the newest block's mean power in the channel's bandwidth. It costs nothing, unlike its samples. */
    public double blockPower() {
        return blockPower;
    }

    /** Copies visible samples, counted at two a chip, to the start of {@code out}. */
    public void read(long firstSample, int count, Signal out) {
        correlator.read(ring, firstSample, count, out);
    }

    /** Returns what turns a power in the history into one where the radio's full scale is 1. */
    public double powerScale() {
        return powerScale;
    }

    /** Returns the end of the visible samples. */
    public long now() {
        return nowChips;
    }

    /** Returns the start of the visible samples. It may be negative: the stream is preceded by silence. */
    public long oldest() {
        return nowChips - reachChips;
    }

    /** Returns the one list of windows, emptied. Its last spectra are lost at the next {@link #correlate}. */
    public Windows windows(int sf) {
        return windows(sf, 1 << sf);
    }

    /** Like {@link #windows(int)}, where only the bins within a distance of bin 0 will be read. */
    public Windows windows(int sf, int reach) {
        Windows windows = correlator.windows();
        windows.reset(sf, reach);
        return windows;
    }

    /** Returns a list of windows for the caller to keep and fill, with room for symbols of up to a length. */
    public Windows newWindows(int maxChips) {
        return correlator.newWindows(maxChips);
    }

    /** Fills in the spectra of the windows. Any that lies outside the visible samples gives zeros. */
    public void correlate() {
        correlator.correlate(ring, noisePower());
        Windows windows = correlator.windows();
        int chips = 1 << windows.sf();
        for (int w = 0; w < windows.count(); w++) {
            long first = windows.firstSample(w);
            if (first < 2 * oldest() || first + 2L * chips > 2 * nowChips) {
                windows.setLevels(w, 0, 0, 1);
                Signal spectra = windows.spectra();
                int from = windows.index(w, 0);
                Arrays.fill(spectra.re(), from, from + chips, 0);
                Arrays.fill(spectra.im(), from, from + chips, 0);
            }
        }
    }

    /** Returns the peaks of each stretch, as far as it is visible. */
    public List<Peaks> search(List<Search.Stretch> stretches) {
        long firstChip = Math.max(0, oldest() + Search.PIECE_CHIPS);
        long endChip = nowChips & -Search.PIECE_CHIPS;
        List<Search.Stretch> visible = new ArrayList<>();
        List<Peaks> peaks = new ArrayList<>();
        for (Search.Stretch stretch : stretches) {
            int sf = stretch.sf();
            visible.add(new Search.Stretch(
                    sf,
                    Math.max(stretch.firstWindow(), Math.ceilDiv(firstChip, 1 << sf)),
                    Math.min(stretch.endWindow(), endChip >> sf)));
            peaks.add(new Peaks());
        }
        correlator.search(ring, visible, noisePower(), peaks);
        return peaks;
    }

    /** Subtracts the pieces of a frame that lie in the visible samples, times a gain whose phase is in cycles. */
    public void subtract(Replica replica, float gain, double phase) {
        List<Replica.Piece> visible = new ArrayList<>();
        for (Replica.Piece piece : replica.pieces()) {
            if (piece.start() >= oldest() && piece.end() <= nowChips) {
                visible.add(piece.times(gain, phase));
            }
        }
        correlator.subtract(ring, new Replica(replica.sf(), replica.clock(), visible));
    }
}
