package org.chirpgate.internal.kernels.tornado;

import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.kernels.device.PeakWords;
import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.math.TornadoMath;
import uk.ac.manchester.tornado.api.types.arrays.FloatArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/**
 * {@link Search} as two kernels. A work-group takes one job: as many windows of one channel and SF as fill a tile. Each
 * window has a run of work-items, one for every {@link #POINTS} chips. Complex values are pairs of floats.
 *
 * <p>Local arrays stay in the method that allocates them: TornadoVM 5.2 indexes them wrongly once they are passed on.
 */
public final class SearchKernels {
    static final int TILE = 4096;
    static final int GROUP = 256;
    static final int POINTS = TILE / GROUP;

    // The fields of a job.
    static final int SF = 0;
    static final int WINDOWS = 1;
    static final int FIRST_SAMPLE = 2;
    static final int FIRST_CHIP = 3;
    static final int VOTE_RING = 4;
    static final int VOTE_MASK = 5;
    static final int THRESHOLD = 6;
    static final int FIRST_PEAK = 7;
    static final int JOB_FIELDS = 8;

    /** Words are kept with this bit flipped, which makes their comparison unsigned. */
    private static final int SIGN = Integer.MIN_VALUE;

    private SearchKernels() {}

    /**
     * Dechirps and transforms the windows, and writes their votes to the rings. It takes 32 KiB of local memory.
     *
     * @param dechirps that of {@code N} chips begins at value {@code N}
     * @param roots the {@link #TILE} roots of unity, clockwise
     */
    public static void vote(
            KernelContext context,
            IntArray jobs,
            FloatArray samples,
            FloatArray dechirps,
            FloatArray roots,
            IntArray votes) {
        float[] re = context.allocateFloatLocalArray(TILE);
        float[] im = context.allocateFloatLocalArray(TILE);
        int job = context.groupIdx * JOB_FIELDS;
        int item = context.localIdx;
        int sf = jobs.get(job + SF);
        int chips = 1 << sf;
        int run = chips / POINTS;
        int column = item & (run - 1);
        int row = (item - column) * POINTS;
        // Spare rows repeat the last window, so that every work-item meets every barrier.
        int first = jobs.get(job + FIRST_SAMPLE) + TornadoMath.min(row, (jobs.get(job + WINDOWS) - 1) << sf);

        // By Parseval's theorem the window's energy is the mean power of its bins.
        float energy = 0;
        for (int n = column; n < chips; n += run) {
            energy += power(samples.get(2 * (first + n)), samples.get(2 * (first + n) + 1));
        }
        re[item] = energy;
        context.localBarrier();
        for (int span = run >> 1; span > 0; span >>= 1) {
            if (column < span) {
                re[item] += re[item + span];
            }
            context.localBarrier();
        }
        float overMean = 1 / (re[item - column] + Search.SILENCE);
        context.localBarrier();

        for (int n = column; n < chips; n += run) {
            float x = samples.get(2 * (first + n));
            float y = samples.get(2 * (first + n) + 1);
            float c = dechirps.get(2 * (chips + n));
            float s = dechirps.get(2 * (chips + n) + 1);
            re[row + reversed(n, sf)] = x * c - y * s;
            im[row + reversed(n, sf)] = x * s + y * c;
        }
        context.localBarrier();
        for (int level = 0; level < sf; level++) {
            for (int pair = item; pair < TILE / 2; pair += GROUP) {
                int k = pair & ((1 << level) - 1);
                int a = 2 * pair - k;
                int b = a + (1 << level);
                int root = k * (TILE >> level);
                float c = roots.get(root);
                float s = roots.get(root + 1);
                float turnedRe = re[b] * c - im[b] * s;
                float turnedIm = re[b] * s + im[b] * c;
                re[b] = re[a] - turnedRe;
                im[b] = im[a] - turnedIm;
                re[a] += turnedRe;
                im[a] += turnedIm;
            }
            context.localBarrier();
        }

        int bins = TornadoMath.min(chips, (jobs.get(job + WINDOWS) << sf) - row);
        for (int bin = column; bin < bins; bin += run) {
            float relative = power(re[row + bin], im[row + bin]) * overMean;
            float vote = TornadoMath.min(relative, Search.VOTE_CAP + relative / chips);
            votes.set(voteIndex(jobs, job, row + bin), (int) (vote * Search.STEPS_PER_VOTE + 0.5f));
        }
    }

    /** Sums the votes to scores, and finds each window's highest peaks as {@link PeakWords}. */
    public static void pick(KernelContext context, IntArray jobs, IntArray votes, IntArray peaks) {
        int[] scores = context.allocateIntLocalArray(TILE);
        int[] best = context.allocateIntLocalArray(GROUP * Search.MAX_PEAKS);
        int job = context.groupIdx * JOB_FIELDS;
        int item = context.localIdx;
        int sf = jobs.get(job + SF);
        int chips = 1 << sf;
        int run = chips / POINTS;
        int column = item & (run - 1);
        int row = (item - column) * POINTS;
        int own = item * Search.MAX_PEAKS;

        for (int point = item; point < TILE; point += GROUP) {
            int score = 0;
            for (int age = 0; age < Search.WINDOWS; age++) {
                score += votes.get(voteIndex(jobs, job, point - age * chips));
            }
            scores[point] = score;
        }
        for (int place = 0; place < Search.MAX_PEAKS; place++) {
            best[own + place] = SIGN;
        }
        context.localBarrier();

        // Each work-item keeps a falling list of its best peaks, and the lists of a window are then merged in pairs.
        int threshold = jobs.get(job + THRESHOLD);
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

        int window = row >> sf;
        if (window < jobs.get(job + WINDOWS)) {
            for (int place = column; place < Search.MAX_PEAKS; place += run) {
                int word = best[(item - column) * Search.MAX_PEAKS + place];
                peaks.set(jobs.get(job + FIRST_PEAK) + window * Search.MAX_PEAKS + place, word ^ SIGN);
            }
        }
    }

    /** Returns where the vote lies for a point that counts from the job's first chip, and may be negative. */
    private static int voteIndex(IntArray jobs, int job, int point) {
        return jobs.get(job + VOTE_RING) + ((jobs.get(job + FIRST_CHIP) + point) & jobs.get(job + VOTE_MASK));
    }

    private static float power(float re, float im) {
        return re * re + im * im;
    }

    private static int reversed(int index, int bits) {
        int x = (index & 0x5555) << 1 | (index >> 1 & 0x5555);
        x = (x & 0x3333) << 2 | (x >> 2 & 0x3333);
        x = (x & 0x0f0f) << 4 | (x >> 4 & 0x0f0f);
        return ((x & 0xff) << 8 | x >> 8) >> (16 - bits);
    }
}
