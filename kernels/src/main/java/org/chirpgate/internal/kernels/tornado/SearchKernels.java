package org.chirpgate.internal.kernels.tornado;

import static org.chirpgate.internal.kernels.device.Kernel.LANES;
import static org.chirpgate.internal.kernels.device.Kernel.TILE;
import static org.chirpgate.internal.kernels.tornado.Primitives.IM;
import static org.chirpgate.internal.kernels.tornado.Primitives.RE;
import static org.chirpgate.internal.kernels.tornado.Primitives.power;

import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.kernels.device.JobTable;
import org.chirpgate.internal.kernels.device.Launch;
import org.chirpgate.internal.kernels.device.PeakWords;
import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.math.TornadoMath;
import uk.ac.manchester.tornado.api.types.arrays.FloatArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/**
 * What is found in the narrow streams: the peaks of {@link Search}, and each block's power. In the search a work-group
 * takes as many windows as fill a tile, and each window has a run of lanes, one for every {@link #POINTS} chips. The
 * structs are those of {@code search.cl}.
 */
public final class SearchKernels {
    private static final int POINTS = TILE / LANES;

    // The words of a Scan.
    private static final int SF = 1;
    private static final int WINDOWS = 2;
    private static final int FIRST_CHIP = 3;
    private static final int STREAM = 4;
    private static final int VOTES = 6;
    private static final int DECHIRP = 8;
    private static final int THRESHOLD = 9;
    private static final int PEAKS = 10;
    private static final int SCAN_WORDS = 11;

    // Of a Measurement.
    private static final int HOP_CHIPS = 1;
    private static final int MEASURED_CHIP = 2;
    private static final int MEASURED_STREAM = 3;
    private static final int POWERS = 5;
    private static final int MEASUREMENT_WORDS = 6;

    private static final int SCANS = JobTable.code(Launch.VOTE);
    private static final int MEASUREMENTS = JobTable.code(Launch.MEASURE);

    /** Words are kept with this bit flipped, which makes their comparison unsigned. */
    private static final int SIGN = Integer.MIN_VALUE;

    private SearchKernels() {}

    /** Dechirps and transforms the windows, and writes their votes to the rings. It needs 32 KiB of local memory. */
    public static void vote(
            KernelContext context,
            IntArray upload,
            FloatArray constants,
            FloatArray tables,
            FloatArray rings,
            IntArray votes) {
        float[] re = context.allocateFloatLocalArray(TILE);
        float[] im = context.allocateFloatLocalArray(TILE);
        if (Primitives.jobs(upload, SCANS) == 0) {
            return;
        }
        int job = Primitives.findJob(upload, SCANS, SCAN_WORDS, context.groupIdx);
        int lane = context.localIdx;
        int sf = upload.get(job + SF);
        int chips = 1 << sf;
        int run = chips / POINTS;
        int column = lane & (run - 1);
        int row = (lane - column) * POINTS;
        int first = (context.groupIdx - upload.get(job)) * TILE + row;
        int firstChip = upload.get(job + FIRST_CHIP) + first;

        // By Parseval's theorem the window's energy is the mean power of its bins.
        re[lane] = energy(upload, job + STREAM, rings, firstChip, column, chips, run);
        context.localBarrier();
        for (int span = run >> 1; span > 0; span >>= 1) {
            if (column < span) {
                re[lane] += re[lane + span];
            }
            context.localBarrier();
        }
        float overMean = 1 / (re[lane - column] + Search.SILENCE);
        context.localBarrier();

        for (int n = column; n < chips; n += run) {
            int at = 2 * inRing(upload, job + STREAM, firstChip + n);
            int dechirp = upload.get(job + DECHIRP) + n;
            int to = Primitives.reordered(row + n, sf);
            re[to] = Primitives.timesValue(rings.get(at), rings.get(at + 1), tables, dechirp, RE);
            im[to] = Primitives.timesValue(rings.get(at), rings.get(at + 1), tables, dechirp, IM);
        }
        context.localBarrier();
        for (int level = 0; level < sf; level++) {
            for (int pair = lane; pair < TILE / 2; pair += LANES) {
                int a = Primitives.butterfly(pair, level);
                int b = a + (1 << level);
                float x = Primitives.twiddled(constants, pair, level, re[b], im[b], RE);
                float y = Primitives.twiddled(constants, pair, level, re[b], im[b], IM);
                re[b] = re[a] - x;
                im[b] = im[a] - y;
                re[a] += x;
                im[a] += y;
            }
            context.localBarrier();
        }

        // Spare rows have worked on whatever the ring holds, so that every lane meets every barrier.
        int bins = TornadoMath.min(chips, (upload.get(job + WINDOWS) << sf) - first);
        for (int bin = column; bin < bins; bin += run) {
            float relative = power(re[row + bin], im[row + bin]) * overMean;
            float vote = TornadoMath.min(relative, Search.VOTE_CAP + relative / chips);
            votes.set(voteIndex(upload, job, first + bin), (int) (vote * Search.STEPS_PER_VOTE + 0.5f));
        }
    }

    /**
     * Sums the votes to scores, and finds each window's highest peaks as {@link PeakWords}. TornadoVM has no atomic
     * maximum, so a window must stay in one work-group, and this takes the jobs of {@link #vote}.
     */
    public static void detect(KernelContext context, IntArray upload, IntArray votes, IntArray peaks) {
        int[] scores = context.allocateIntLocalArray(TILE);
        int[] best = context.allocateIntLocalArray(LANES * Search.MAX_PEAKS);
        if (Primitives.jobs(upload, SCANS) == 0) {
            return;
        }
        int job = Primitives.findJob(upload, SCANS, SCAN_WORDS, context.groupIdx);
        int firstPoint = (context.groupIdx - upload.get(job)) * TILE;
        int lane = context.localIdx;
        int sf = upload.get(job + SF);
        int chips = 1 << sf;
        int run = chips / POINTS;
        int column = lane & (run - 1);
        int row = (lane - column) * POINTS;
        int own = lane * Search.MAX_PEAKS;

        for (int point = lane; point < TILE; point += LANES) {
            int score = 0;
            for (int age = 0; age < Search.WINDOWS; age++) {
                score += votes.get(voteIndex(upload, job, firstPoint + point - age * chips));
            }
            scores[point] = score;
        }
        for (int place = 0; place < Search.MAX_PEAKS; place++) {
            best[own + place] = SIGN;
        }
        context.localBarrier();

        // Each lane keeps a falling list of its best peaks, and the lists of a window are then merged in pairs.
        int threshold = upload.get(job + THRESHOLD);
        for (int bin = column; bin < chips; bin += run) {
            int score = scores[row + bin];
            int below = scores[row + ((bin - 1) & (chips - 1))];
            int above = scores[row + ((bin + 1) & (chips - 1))];
            if (score > TornadoMath.max(TornadoMath.max(threshold, below), above - 1)) {
                int word = (score << PeakWords.BIN_BITS | ((1 << PeakWords.BIN_BITS) - 1 - bin)) ^ SIGN;
                for (int place = own; place < own + Search.MAX_PEAKS; place++) {
                    int held = best[place];
                    best[place] = TornadoMath.max(held, word);
                    word = TornadoMath.min(held, word);
                }
            }
        }
        context.localBarrier();
        for (int span = run >> 1; span > 0; span >>= 1) {
            if (column < span) {
                for (int other = 0; other < Search.MAX_PEAKS; other++) {
                    int word = best[own + span * Search.MAX_PEAKS + other];
                    for (int place = own; place < own + Search.MAX_PEAKS; place++) {
                        int held = best[place];
                        best[place] = TornadoMath.max(held, word);
                        word = TornadoMath.min(held, word);
                    }
                }
            }
            context.localBarrier();
        }

        // Spare rows repeat the last window's words. PoCL 3.1 would take a branch round them as lane 0 does, and they
        // would then overwrite the next job's peaks.
        int window = TornadoMath.min((firstPoint + row) >> sf, upload.get(job + WINDOWS) - 1);
        int list = ((window << sf) - firstPoint) / POINTS * Search.MAX_PEAKS;
        for (int place = 0; place < Search.MAX_PEAKS; place++) {
            peaks.set(upload.get(job + PEAKS) + window * Search.MAX_PEAKS + place, best[list + place] ^ SIGN);
        }
    }

    /** A work-group takes one block. */
    public static void measure(KernelContext context, IntArray upload, FloatArray rings, FloatArray download) {
        float[] sums = context.allocateFloatLocalArray(LANES);
        if (Primitives.jobs(upload, MEASUREMENTS) == 0) {
            return;
        }
        int job = Primitives.findJob(upload, MEASUREMENTS, MEASUREMENT_WORDS, context.groupIdx);
        int block = context.groupIdx - upload.get(job);
        int lane = context.localIdx;
        int chips = upload.get(job + HOP_CHIPS);
        int firstChip = upload.get(job + MEASURED_CHIP) + block * chips;
        sums[lane] = energy(upload, job + MEASURED_STREAM, rings, firstChip, lane, chips, LANES);
        context.localBarrier();
        if (lane == 0) {
            float sum = 0;
            for (int other = 0; other < LANES; other++) {
                sum += sums[other];
            }
            download.set(upload.get(job + POWERS) + block, sum / chips);
        }
    }

    /** Returns one lane's share of the energy of some chips. */
    private static float energy(
            IntArray upload, int ring, FloatArray rings, int firstChip, int lane, int chips, int lanes) {
        float sum = 0;
        for (int n = lane; n < chips; n += lanes) {
            int at = 2 * inRing(upload, ring, firstChip + n);
            sum += power(rings.get(at), rings.get(at + 1));
        }
        return sum;
    }

    /** Returns where the vote lies for a point that counts from the job's first chip, and may be negative. */
    private static int voteIndex(IntArray upload, int job, int point) {
        return inRing(upload, job + VOTES, upload.get(job + FIRST_CHIP) + point);
    }

    /** Takes the word that holds a ring's offset, which its mask follows. */
    private static int inRing(IntArray upload, int ring, int chip) {
        return upload.get(ring) + (chip & upload.get(ring + 1));
    }
}
