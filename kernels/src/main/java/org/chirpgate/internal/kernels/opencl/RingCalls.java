package org.chirpgate.internal.kernels.opencl;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.chirpgate.internal.kernels.Chirp;
import org.chirpgate.internal.kernels.Look;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Replica;
import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.kernels.Signal;
import org.chirpgate.internal.kernels.Windows;
import org.jocl.cl_mem;

/**
 * The host's side of {@code rings.cl}: gathers the calls of one round, at most one from each channel, and runs all of a
 * kind in one launch. Tasks add calls concurrently; the rest happens while all of them wait.
 */
final class RingCalls {
    /** The fields of a {@code Window}. */
    private static final int WINDOW_FIELDS = 5;

    private static final int WORDS_PER_VALUE = Layout.COMPLEX_BYTES / Integer.BYTES;

    private final Memory memory;
    private final Transfer upload;
    private final Transfer results;
    private final Jobs correlations = new Jobs();
    private final Jobs picks = new Jobs();
    private final Jobs sweeps = new Jobs();

    /** Whose results follow each other in the download. */
    private final List<Consumer<ByteBuffer>> readers = new ArrayList<>();

    /** The size of the results, in complex values. */
    private int size;

    RingCalls(Memory memory) {
        this.memory = memory;
        upload = new Transfer(memory.context());
        results = new Transfer(memory.context());
    }

    /** Asks for the spectra of at least one window. */
    synchronized void correlate(Layout.Ring ring, Windows windows) {
        addCorrelation(ring, windows.sf(), windows.count())
                .put(windows.reach())
                .put(windows.bins())
                .put(-1);
        for (int w = 0; w < windows.count(); w++) {
            // While times before 0 can be read, the ring's end has not been written, and holds their zeros.
            correlations.put(ring.position(windows.firstSample(w)));
            correlations.put(Jobs.phase(-windows.firstPhase(w))).put(Jobs.phase(-windows.carrier(w) / 2));
            correlations.putFloat((float) windows.lag(w)).putFloat(windows.down(w) ? -1 : 1);
        }
        padAfter(windows.count());
        readers.add(in -> read(in, windows));
        size += windows.count() * (1 + windows.bins());
    }

    /** Asks for the peaks of a look. */
    synchronized void search(Layout.Channel channel, Look look, Peaks peaks) {
        Layout.Ring votes = channel.lookVotes();
        addCorrelation(channel.wide(), look.sf(), look.windows()).put(0).put(0).put(votes.offset());
        correlations
                .put(channel.wide().position(look.firstSample(0)))
                .put(0)
                .put(0)
                .putFloat(0)
                .putFloat(1);
        padAfter(1);
        Picks.add(picks, look.sf(), 0, look.windows(), 0, votes, WORDS_PER_VALUE * size);
        readers.add(in -> Picks.read(in, look.firstWindow(), look.firstWindow() + look.windows(), peaks));
        size += look.windows() * Search.MAX_PEAKS / WORDS_PER_VALUE;
    }

    /** Writes a {@code Correlation} up to its results. */
    private Jobs addCorrelation(Layout.Ring ring, int sf, int windows) {
        Layout.Chirps chirps = memory.layout().chirps(sf);
        correlations.add(Math.ceilDiv(windows << sf, Program.TILE)).put(sf).put(windows);
        return correlations
                .put(ring.offset())
                .put(ring.size())
                .put(chirps.matched())
                .put(chirps.align())
                .put(size);
    }

    /** Fills up a job's {@code Window}s, since all jobs are of one size. */
    private void padAfter(int windows) {
        for (int i = windows * WINDOW_FIELDS; i < Windows.CAPACITY * WINDOW_FIELDS; i++) {
            correlations.put(0);
        }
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
        upload.upload(correlations, picks, sweeps);
        results.reserve(size * Layout.COMPLEX_BYTES);
        Context context = memory.context();
        cl_mem jobs = upload.buffer();
        cl_mem out = results.buffer();
        context.launch(Program.Kernel.SUBTRACT, jobs, sweeps, memory.rings());
        context.launch(
                Program.Kernel.CORRELATE, jobs, correlations, memory.tables(), memory.rings(), memory.votes(), out);
        context.launch(Program.Kernel.PICK, jobs, picks, memory.votes(), out);
    }

    /** Waits for the device, and hands out the results. */
    void collect() {
        if (size == 0) {
            memory.context().finish();
            return;
        }
        ByteBuffer in = results.download(size * Layout.COMPLEX_BYTES);
        for (Consumer<ByteBuffer> reader : readers) {
            reader.accept(in);
        }
    }

    private static void read(ByteBuffer in, Windows windows) {
        Signal out = windows.spectra();
        for (int w = 0; w < windows.count(); w++) {
            windows.setMeanPower(w, in.getFloat());
            in.position(in.position() + Float.BYTES);
            for (int i = 0; i < windows.bins(); i++) {
                int at = windows.index(w, i - windows.reach());
                out.re()[at] = in.getFloat();
                out.im()[at] = in.getFloat();
            }
        }
    }

    /** Forgets the calls of a round, whether or not they ran. */
    void clear() {
        correlations.clear();
        picks.clear();
        sweeps.clear();
        readers.clear();
        size = 0;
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
