package org.chirpgate.internal.kernels.opencl;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.chirpgate.internal.kernels.Chirp;
import org.chirpgate.internal.kernels.Replica;
import org.chirpgate.internal.kernels.Signal;
import org.chirpgate.internal.kernels.Windows;

/**
 * The host's side of {@code rings.cl}: gathers the calls of one round, at most one from each channel, and runs all of a
 * kind in one launch. Tasks add calls concurrently; the rest happens while all of them wait.
 */
final class RingCalls {
    /** The fields of a {@code Window}. */
    private static final int WINDOW_FIELDS = 5;

    private final Memory memory;
    private final Transfer upload;
    private final Transfer spectra;
    private final Jobs correlations = new Jobs();
    private final Jobs sweeps = new Jobs();

    /** Whose spectra follow each other in the download. */
    private final List<Windows> readers = new ArrayList<>();

    private int bins;

    RingCalls(Memory memory) {
        this.memory = memory;
        upload = new Transfer(memory.context());
        spectra = new Transfer(memory.context());
    }

    /** Writes a {@code Correlation} of at least one window, and its {@code Window}s. */
    synchronized void correlate(Layout.Ring ring, Windows windows) {
        int sf = windows.sf();
        Layout.Chirps chirps = memory.layout().chirps(sf);
        Jobs job = correlations.add(Math.ceilDiv(windows.count() << sf, Program.TILE));
        job.put(sf).put(windows.count()).put(ring.offset()).put(ring.size());
        job.put(chirps.matched()).put(chirps.align()).put(bins);
        for (int w = 0; w < windows.count(); w++) {
            // While times before 0 can be read, the ring's end has not been written, and holds their zeros.
            job.put(ring.position(windows.firstSample(w)));
            job.put(Jobs.phase(-windows.firstPhase(w))).put(Jobs.phase(-windows.carrier(w) / 2));
            job.putFloat((float) windows.lag(w)).putFloat(windows.down(w) ? -1 : 1);
        }
        for (int i = windows.count() * WINDOW_FIELDS; i < Windows.CAPACITY * WINDOW_FIELDS; i++) {
            job.put(0);
        }
        readers.add(windows);
        bins += windows.count() << sf;
    }

    /** Cuts each piece where its frequency wraps, which leaves two parabolas. */
    synchronized void subtract(Layout.Ring ring, Replica replica) {
        for (Replica.Piece piece : replica.pieces()) {
            double wrapChips = ((1 << replica.sf()) - piece.shift()) / replica.clock();
            int wrap = Math.clamp((long) Math.ceil(2 * (wrapChips - piece.lag())), 0, piece.samples());
            addSweep(ring, replica, piece, 0, wrap, false);
            addSweep(ring, replica, piece, wrap, piece.samples(), true);
        }
    }

    /** Starts the calls that were gathered. */
    void start() {
        if (correlations.count() + sweeps.count() == 0) {
            return;
        }
        upload.upload(correlations, sweeps);
        spectra.reserve(bins * Layout.COMPLEX_BYTES);
        Context context = memory.context();
        context.launch(Program.Kernel.SUBTRACT, upload.buffer(), sweeps, memory.rings());
        context.launch(
                Program.Kernel.CORRELATE,
                upload.buffer(),
                correlations,
                memory.tables(),
                memory.rings(),
                spectra.buffer());
    }

    /** Waits for the device, and fills in the windows' spectra. */
    void collect() {
        if (bins == 0) {
            memory.context().finish();
            return;
        }
        ByteBuffer in = spectra.download(bins * Layout.COMPLEX_BYTES);
        for (Windows windows : readers) {
            Signal out = windows.spectra();
            for (int i = 0; i < windows.count() << windows.sf(); i++) {
                out.re()[i] = in.getFloat();
                out.im()[i] = in.getFloat();
            }
        }
    }

    /** Forgets the calls of a round, whether or not they ran. */
    void clear() {
        correlations.clear();
        sweeps.clear();
        readers.clear();
        bins = 0;
    }

    /** Writes a {@code Sweep} for some of a piece's samples. */
    private void addSweep(Layout.Ring ring, Replica replica, Replica.Piece piece, int from, int to, boolean wrapped) {
        if (from == to) {
            return;
        }
        int chips = 1 << replica.sf();
        double t = piece.lag() + from / 2.0;
        double senderChips = replica.clock() * t;
        double senderChipsPerSample = replica.clock() / 2;
        int sign = piece.down() ? -1 : 1;
        double phase = piece.phase() + piece.carrier() * t + sign * Chirp.phase(chips, piece.shift(), senderChips);
        double frequency = (senderChips + piece.shift()) / chips - (wrapped ? 1.5 : 0.5);
        long curve =
                Math.round(Math.scalb(sign * senderChipsPerSample * senderChipsPerSample / (2 * chips), Long.SIZE));
        Jobs job = sweeps.add(Math.ceilDiv(to - from, Program.LANES)).put(to - from);
        job.put(ring.offset()).put(ring.size()).put(ring.position(piece.firstSample() + from));
        job.putFloat(piece.amplitude());
        job.put(Jobs.phase(phase)).put(Jobs.phase(piece.carrier() / 2 + sign * frequency * senderChipsPerSample));
        job.put((int) (curve >> Integer.SIZE)).put((int) curve);
    }
}
