package org.chirpgate.internal.channelize;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Kernels;
import org.chirpgate.internal.kernels.Replica;
import org.chirpgate.internal.kernels.Signal;
import org.chirpgate.internal.kernels.Windows;
import org.chirpgate.internal.kernels.cpu.Arithmetic;

/**
 * The later stages' view of one channel's samples. It shows them as they were after one block, however many more the
 * batch has brought, so that nothing depends on the size of batches.
 */
public final class ChannelRing {
    private final Kernels kernels;
    private final Arithmetic math;
    private final int channel;
    private final ChannelPlan plan;
    private final int reachChips;
    private final Windows windows;
    private long nowChips;

    public ChannelRing(Kernels kernels, Arithmetic math, int channel, BankPlan bank, ChannelPlan plan) {
        this.kernels = kernels;
        this.math = math;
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

    /** Fills in the spectra of the windows. Any that lies outside the visible samples gives zeros. */
    public void correlate() {
        kernels.correlate(channel, windows);
        int chips = 1 << windows.sf();
        for (int w = 0; w < windows.count(); w++) {
            long first = windows.firstSample(w);
            if (first < 2 * oldest() || first + 2L * chips > 2 * nowChips) {
                Signal spectra = windows.spectra();
                Arrays.fill(spectra.re(), w * chips, (w + 1) * chips, 0);
                Arrays.fill(spectra.im(), w * chips, (w + 1) * chips, 0);
            }
        }
    }

    /** Returns the mean power of the bins of a window that has been correlated. */
    public float meanPower(int window) {
        return math.energy(windows.spectra(), window << windows.sf(), 1 << windows.sf()) / (1 << windows.sf());
    }

    /** Returns the loops for work on spectra, which this channel has to itself. */
    public Arithmetic math() {
        return math;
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
