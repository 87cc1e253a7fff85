package org.chirpgate.internal.kernels.tornado;

import static org.chirpgate.internal.kernels.device.Kernel.LANES;
import static org.chirpgate.internal.kernels.device.Kernel.TILE;
import static org.chirpgate.internal.kernels.tornado.Primitives.IM;
import static org.chirpgate.internal.kernels.tornado.Primitives.RE;
import static org.chirpgate.internal.kernels.tornado.Primitives.real;
import static org.chirpgate.internal.kernels.tornado.Primitives.timesValue;
import static org.chirpgate.internal.kernels.tornado.Primitives.turned;

import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Encoding;
import org.chirpgate.internal.kernels.device.JobTable;
import org.chirpgate.internal.kernels.device.Step;
import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.math.TornadoMath;
import uk.ac.manchester.tornado.api.types.arrays.FloatArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/**
 * The filter bank of {@link BankPlan}, as one kernel. Every {@link Step} is an FFT, with its other work fused into the
 * load and the store. One larger than a tile takes two launches: a matrix's columns, a twiddle, then its rows. An inverse
 * FFT is a forward one between two conjugations. The structs are those of {@code channelize.cl}.
 */
public final class ChannelizerKernel {
    // The words of a Transform.
    private static final int STEP = 1;
    private static final int PASS = 2;
    private static final int BITS = 3;
    private static final int BLOCKS = 4;
    private static final int SCRATCH = 5;
    private static final int PARAMETERS = 6;
    private static final int TRANSFORM_WORDS = 7;

    // Of a Bank, which its Blocks of two words follow.
    private static final int ENCODING = 0;
    private static final int ZERO = 1;
    private static final int GAIN = 2;
    private static final int BLOCK_SAMPLES = 3;
    private static final int FIRST_BIN = 4;
    private static final int BINS = 5;
    private static final int SPECTRA = 6;
    private static final int PRODUCT = 7;
    private static final int BEFORE = 8;
    private static final int CHIRP_TABLE = 9;
    private static final int AFTER = 10;
    private static final int BANK_WORDS = 11;

    // Of a Stream.
    private static final int STREAM_SPECTRA = 0;
    private static final int STREAM_BINS = 1;
    private static final int CENTER = 2;
    private static final int GAINS = 3;
    private static final int PHASE = 4;
    private static final int PHASE_PER_BLOCK = 5;
    private static final int OUTPUT = 6;
    private static final int RING_MASK = 7;
    private static final int POSITION = 8;
    private static final int IMAGINARY_SIGN = 9;

    private static final int SPECTRUM = JobTable.code(Step.SPECTRUM);
    private static final int CHIRP = JobTable.code(Step.CHIRP);
    private static final int CONVOLVE = JobTable.code(Step.CONVOLVE);
    private static final int WIDE = JobTable.code(Step.WIDE);
    private static final int NARROW = JobTable.code(Step.NARROW);
    private static final int COLUMNS = JobTable.code(Step.Pass.COLUMNS);
    private static final int ROWS = JobTable.code(Step.Pass.ROWS);
    private static final int U8 = JobTable.code(Encoding.U8);
    private static final int S16 = JobTable.code(Encoding.S16);
    private static final int F32 = JobTable.code(Encoding.F32);

    private ChannelizerKernel() {}

    /**
     * A work-group takes a tile: whole blocks, or some columns or rows of one. It needs 32 KiB of local memory.
     *
     * @param launch its number. A scalar would become a constant, and give the driver a source to compile for each launch
     */
    public static void transform(
            KernelContext context,
            IntArray launch,
            IntArray upload,
            FloatArray constants,
            FloatArray tables,
            FloatArray work,
            FloatArray rings,
            FloatArray download) {
        float[] re = context.allocateFloatLocalArray(TILE);
        float[] im = context.allocateFloatLocalArray(TILE);
        if (Primitives.jobs(upload, launch.get(0)) == 0) {
            return;
        }
        int job = Primitives.findJob(upload, launch.get(0), TRANSFORM_WORDS, context.groupIdx);
        int firstPoint = (context.groupIdx - upload.get(job)) * TILE;
        int allBits = upload.get(job + BITS);
        int bits = passBits(upload.get(job + PASS), allBits);
        int lastBlock = upload.get(job + BLOCKS) - 1;

        // Spare rows repeat the last block.
        for (int point = context.localIdx; point < TILE; point += LANES) {
            int block = TornadoMath.min((firstPoint + point) >> allBits, lastBlock);
            int i = interleaved(firstPoint + point, bits, allBits);
            int to = Primitives.reordered(point, bits);
            re[to] = load(upload, constants, tables, work, job, block, i, RE);
            im[to] = load(upload, constants, tables, work, job, block, i, IM);
        }
        context.localBarrier();
        for (int level = 0; level < bits; level++) {
            for (int pair = context.localIdx; pair < TILE / 2; pair += LANES) {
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

        int points = TornadoMath.min(TILE, ((lastBlock + 1) << allBits) - firstPoint);
        for (int point = context.localIdx; point < points; point += LANES) {
            int index = firstPoint + point;
            int block = index >> allBits;
            int i = interleaved(index, bits, allBits);
            if (upload.get(job + PASS) == COLUMNS) {
                int row = (index & ((1 << allBits) - 1)) >> bits;
                int twiddle = -(row * (index & ((1 << bits) - 1))) << (Integer.SIZE - allBits);
                storeTurned(work, upload.get(job + SCRATCH) + index, re[point], im[point], twiddle);
            } else if (upload.get(job + STEP) >= WIDE) {
                storeStream(upload, constants, rings, download, job, block, i, re[point], im[point]);
            } else {
                storeSpectrum(upload, constants, tables, work, job, block, i, re[point], im[point]);
            }
        }
    }

    /** Returns the size of the FFTs of a pass, as a power of two. */
    private static int passBits(int pass, int allBits) {
        int columnBits = allBits >> 1;
        int rowBits = pass == ROWS ? allBits - columnBits : allBits;
        return pass == COLUMNS ? columnBits : rowBits;
    }

    /** Returns a point's index in its block. The FFTs of one pass take turns there, and lie one after another in tiles. */
    private static int interleaved(int point, int bits, int allBits) {
        int inBlock = point & ((1 << allBits) - 1);
        return ((inBlock & ((1 << bits) - 1)) << (allBits - bits)) + (inBlock >> bits);
    }

    private static float load(
            IntArray upload,
            FloatArray constants,
            FloatArray tables,
            FloatArray work,
            int job,
            int block,
            int i,
            int part) {
        int own = upload.get(job + PARAMETERS) >> 2;
        int step = upload.get(job + STEP);
        int index = (block << upload.get(job + BITS)) + i;
        if (upload.get(job + PASS) == ROWS) {
            return work.get(2 * (upload.get(job + SCRATCH) + index) + part);
        }
        if (step == CONVOLVE) {
            return work.get(2 * (upload.get(own + PRODUCT) + index) + part);
        }
        if (step >= WIDE) {
            return loadStream(upload, constants, work, job, block, i, part);
        }
        if (step == SPECTRUM) {
            return convert(upload, constants, own, block, i, part);
        }
        // The padding reads the last sample, and counts it as zero.
        int n = TornadoMath.min(i, upload.get(own + BLOCK_SAMPLES) - 1);
        float x = convert(upload, constants, own, block, n, RE);
        float y = convert(upload, constants, own, block, n, IM);
        return timesValue(x, y, tables, upload.get(own + BEFORE) + n, part) * isZero(i - n);
    }

    /** Returns a part of a block's raw sample. It lies within one word, whatever its encoding. */
    private static float convert(IntArray upload, FloatArray constants, int bank, int block, int n, int part) {
        int encoding = upload.get(bank + ENCODING);
        int bytes = 1 + isZero(encoding - S16) + 3 * isZero(encoding - F32);
        int at = upload.get(bank + BANK_WORDS + 2 * block) + (2 * n + part) * bytes;
        int word = upload.get(at >> 2);
        int signed = word << (Integer.SIZE - Byte.SIZE * (bytes + (at & 3))) >> (Integer.SIZE - Byte.SIZE * bytes);
        int whole = signed + (signed >> 31 & isZero(encoding - U8) << Byte.SIZE);
        // A mask, because TornadoVM 5.2 loses the sign in a product of integers where one is negated.
        float raw = (whole & (isZero(encoding - F32) - 1)) + real(constants, word) * isZero(encoding - F32);
        float value = (raw - real(constants, upload.get(bank + ZERO))) * real(constants, upload.get(bank + GAIN));
        return TornadoMath.abs(value) <= Encoding.FLOAT_LIMIT ? value : 0;
    }

    /** Returns a part of a channel's filtered bin, turned and conjugated. The narrow stream adds the bin's alias. */
    private static float loadStream(
            IntArray upload, FloatArray constants, FloatArray work, int job, int block, int i, int part) {
        int stream = upload.get(job + PARAMETERS) >> 2;
        int narrow = isZero(upload.get(job + STEP) - NARROW);
        int chips = 1 << (upload.get(job + BITS) - 1 + narrow);
        int bin = i - 2 * (i & chips);
        int alias = bin - chips * narrow;
        float x = filtered(upload, constants, work, stream, block, chips, bin, RE)
                + narrow * filtered(upload, constants, work, stream, block, chips, alias, RE);
        float y = filtered(upload, constants, work, stream, block, chips, bin, IM)
                + narrow * filtered(upload, constants, work, stream, block, chips, alias, IM);
        return turned(x, -y, -upload.get(stream + PHASE) - block * upload.get(stream + PHASE_PER_BLOCK), part);
    }

    /** The bin counts from the channel's centre. A spectrum is zero beyond its ends. */
    private static float filtered(
            IntArray upload,
            FloatArray constants,
            FloatArray work,
            int stream,
            int block,
            int chips,
            int bin,
            int part) {
        int bins = upload.get(stream + STREAM_BINS);
        int wanted = upload.get(stream + CENTER) + bin;
        int nearest = TornadoMath.max(0, TornadoMath.min(wanted, bins - 1));
        float value = work.get(2 * (upload.get(stream + STREAM_SPECTRA) + block * bins + nearest) + part);
        float gain = real(constants, upload.get((upload.get(stream + GAINS) >> 2) + chips + bin));
        return value * gain * isZero(wanted - nearest);
    }

    private static void storeStream(
            IntArray upload,
            FloatArray constants,
            FloatArray rings,
            FloatArray download,
            int job,
            int block,
            int i,
            float re,
            float im) {
        int stream = upload.get(job + PARAMETERS) >> 2;
        int guard = (1 << upload.get(job + BITS)) / BankPlan.GUARD_DIVISOR;
        int hop = guard * (BankPlan.GUARD_DIVISOR - 2);
        int n = block * hop + i - guard;
        int output = upload.get(stream + OUTPUT);
        float signed = im * real(constants, upload.get(stream + IMAGINARY_SIGN));
        if (TornadoMath.min(i - guard, guard + hop - 1 - i) >= 0) {
            if (upload.get(job + STEP) == WIDE) {
                download.set(output + n, re);
                download.set(output + upload.get(job + BLOCKS) * hop + n, signed);
            } else {
                int position = (upload.get(stream + POSITION) + n) & upload.get(stream + RING_MASK);
                store(rings, output + position, re, signed);
            }
        }
    }

    private static void storeSpectrum(
            IntArray upload,
            FloatArray constants,
            FloatArray tables,
            FloatArray work,
            int job,
            int block,
            int i,
            float re,
            float im) {
        int bank = upload.get(job + PARAMETERS) >> 2;
        int size = 1 << upload.get(job + BITS);
        int bins = upload.get(bank + BINS);
        int spectrum = upload.get(bank + SPECTRA) + block * bins;
        if (upload.get(job + STEP) == SPECTRUM) {
            int bin = (i - upload.get(bank + FIRST_BIN)) & (size - 1);
            if (bin < bins) {
                store(work, spectrum + bin, re / size, im / size);
            }
        } else if (upload.get(job + STEP) == CHIRP) {
            int chirp = upload.get(bank + CHIRP_TABLE) + i;
            int to = upload.get(bank + PRODUCT) + block * size + i;
            store(work, to, timesValue(re, im, tables, chirp, RE), -timesValue(re, im, tables, chirp, IM));
        } else if (i < bins) {
            int after = upload.get(bank + AFTER) + i;
            float cyclesPerBin = real(constants, upload.get(bank + BANK_WORDS + 2 * block + 1));
            int late = (int) ((upload.get(bank + FIRST_BIN) + i) * cyclesPerBin * 0x1p31f) << 1;
            float x = timesValue(re, -im, tables, after, RE);
            storeTurned(work, spectrum + i, x, timesValue(re, -im, tables, after, IM), late);
        }
    }

    private static void storeTurned(FloatArray values, int index, float re, float im, int phase) {
        store(values, index, turned(re, im, phase, RE), turned(re, im, phase, IM));
    }

    private static void store(FloatArray values, int index, float re, float im) {
        values.set(2 * index, re);
        values.set(2 * index + 1, im);
    }

    /** Returns 1 or 0, to choose by arithmetic rather than by a branch. */
    private static int isZero(int value) {
        return 1 + ((value | -value) >> 31);
    }
}
