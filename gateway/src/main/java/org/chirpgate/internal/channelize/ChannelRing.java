package org.chirpgate.internal.channelize;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Kernels;
import org.chirpgate.internal.kernels.Look;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Replica;
import org.chirpgate.internal.kernels.Signal;
import org.chirpgate.internal.kernels.Windows;

/**
 * The later stages' view of one channel's samples. It shows them as they were after one block, however many more the
 * batch has brought, so that nothing depends on the size of batches.
 */
public final class ChannelRing {
    private final Kernels kernels;
    private final int channel;
    private final ChannelPlan plan;
    private final int reachChips;
    private final Windows windows;
    private final Peaks peaks = new Peaks();
    private long nowChips;

    public ChannelRing(Kernels kernels, int channel, BankPlan bank, ChannelPlan plan) {
        this.kernels = kernels;

        this.channel = channel;
        this.plan = plan;
        reachChips = plan.historyChips() - bank.hopChips(plan);
        windows = new Windows(plan.maxSymbolChips());
    }

    public double bandwidthHz() {
        return plan.bandwidthHz();
    }

    /** Makes the samples before a time visible. */
    public void advanceTo(long chips) {
        nowChips = chips;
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
        windows.reset(sf);
        return windows;
    }

    /** Like {@link #windows(int)}, where only the bins within a distance of bin 0 will be read. */
    public Windows windows(int sf, int reach) {
        windows.reset(sf, reach);
        return windows;
    }

    /** Fills in the spectra of the windows. Any that lies outside the visible samples gives zeros. */
    public void correlate() {
        kernels.correlate(channel, windows);
        int chips = 1 << windows.sf();
        for (int w = 0; w < windows.count(); w++) {
            long first = windows.firstSample(w);
            if (first < 2 * oldest() || first + 2L * chips > 2 * nowChips) {
                windows.setMeanPower(w, 0);
                Signal spectra = windows.spectra();
                Arrays.fill(spectra.re(), w * chips, (w + 1) * chips, 0);
                Arrays.fill(spectra.im(), w * chips, (w + 1) * chips, 0);
            }
        }
    }

    /** Returns the peaks of those of some windows that are visible, until the next call. */
    public Peaks search(int sf, long firstWindow, long endWindow) {
        peaks.clear();
        long first = Math.max(Math.max(0, firstWindow), (oldest() >> sf) + 1);
        long end = Math.min(endWindow, nowChips >> sf);
        if (first < end) {
            kernels.search(channel, new Look(sf, first, (int) (end - first)), peaks);
        }
        return peaks;
    }

    /** Subtracts the pieces of a frame that lie in the visible samples. */
    public void subtract(Replica replica) {
        List<Replica.Piece> visible = new ArrayList<>();
        for (Replica.Piece piece : replica.pieces()) {
            if (piece.start() >= oldest() && piece.end() <= nowChips) {
                visible.add(piece);
            }
        }
        kernels.subtract(channel, new Replica(replica.sf(), replica.clock(), visible));
    }
}
