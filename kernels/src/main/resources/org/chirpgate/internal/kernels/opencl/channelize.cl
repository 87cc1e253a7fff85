// The filter bank of BankPlan. Every step is an FFT, with its other work fused into the load and the store.
//
// A transform larger than a tile takes two launches: a matrix's columns, a twiddle, then its rows. An inverse FFT is a
// forward one between two conjugations. The steps, passes and encodings are the host's enums.

typedef struct {
    int firstGroup, step, pass, bits, blocks;
    int scratch;    // in `work`, between two passes
    int parameters; // in `upload`: a Bank, or for WIDE and NARROW a Stream
} Transform;

typedef struct {
    int samples;        // in `upload`
    float cyclesPerBin; // the last turn of ChirpZ
} Block;

// Its Blocks follow it.
typedef struct {
    int encoding;
    float zero, gain;
    int blockSamples, firstBin, bins;
    int spectra, product;     // in `work`
    int before, chirp, after; // in `tables`
} Bank;

typedef struct {
    int spectra, bins, center; // the bank's spectra in `work`, and the channel's place in them
    int gains;                 // in `upload`: the stream's half of a ChannelFilter
    Phase phase, phasePerBlock;
    int output;                // WIDE: in `download`, all real parts and then all imaginary parts. NARROW: in `rings`
    int ringMask, position;    // NARROW only
    float imaginarySign;
} Stream;

INLINE __global const Block *blockOf(__global const Bank *bank, int block) {
    return (__global const Block *) (bank + 1) + block;
}

INLINE float limited(float x) {
    return fabs(x) <= FLOAT_LIMIT ? x : 0;
}

INLINE Complex convert(Bank bank, __global const uchar *samples, int n) {
    Complex raw;
    if (bank.encoding == U8) {
        raw = cartesian(samples[2 * n], samples[2 * n + 1]);
    } else if (bank.encoding == S8) {
        raw = cartesian((char) samples[2 * n], (char) samples[2 * n + 1]);
    } else if (bank.encoding == S16) {
        __global const short *parts = (__global const short *) samples;
        raw = cartesian(parts[2 * n], parts[2 * n + 1]);
    } else {
        raw = fetch((__global const Complex *) samples, n);
        return cartesian(limited(raw.re * bank.gain), limited(raw.im * bank.gain));
    }
    return cartesian((raw.re - bank.zero) * bank.gain, (raw.im - bank.zero) * bank.gain);
}

// Returns a bin of a spectrum, which is zero beyond its ends.
INLINE Complex binOf(__global const Complex *spectrum, int bins, int bin) {
    return (uint) bin < (uint) bins ? fetch(spectrum, bin) : cartesian(0, 0);
}

// Which values of which blocks a work-group holds.
typedef struct {
    Tile tile;
    int firstBlock, firstRow;
    int strideBits; // 0 where a row is a whole block
} View;

INLINE int blockIn(View view, int lane) {
    return view.firstBlock + (view.strideBits == 0 ? rowOf(view.tile, lane) : 0);
}

INLINE int indexIn(View view, int lane, int m) {
    int row = (view.firstRow + rowOf(view.tile, lane)) & ((1 << view.strideBits) - 1);
    return (placeOf(view.tile, lane, m) << view.strideBits) + row;
}

// Loops over the points, and declares each one's `block` and its index `i` in the block's transform.
#define EACH_VALUE(view) \
    EACH_POINT(view.tile.lanes) \
    for (int block = blockIn(view, lane), i = indexIn(view, lane, m), once = 1; once; once = 0)

INLINE void gather(Points *points, View view, Transform job, __global const uchar *upload,
                   __global const Complex *tables, __global const Complex *work) {
    __global const Bank *header = (__global const Bank *) (upload + job.parameters);
    if (job.pass == ROWS || job.step == CONVOLVE) {
        int from = job.pass == ROWS ? job.scratch : header->product;
        EACH_VALUE(view) {
            SET(points, m, fetch(work, from + (block << job.bits) + i));
        }
    } else if (job.step == SPECTRUM || job.step == CHIRP) {
        Bank bank = *header;
        EACH_VALUE(view) {
            __global const uchar *samples = upload + blockOf(header, block)->samples;
            Complex z = cartesian(0, 0);
            if (i < bank.blockSamples) {
                z = convert(bank, samples, i);
                z = job.step == CHIRP ? times(z, fetch(tables, bank.before + i)) : z;
            }
            SET(points, m, z);
        }
    } else {
        Stream stream = *(__global const Stream *) (upload + job.parameters);
        int chips = 1 << (job.step == WIDE ? job.bits - 1 : job.bits);
        __global const float *gains = (__global const float *) (upload + stream.gains) + chips;
        EACH_VALUE(view) {
            __global const Complex *spectrum = work + stream.spectra + block * stream.bins;
            int bin = i < chips ? i : i - 2 * chips;
            Complex z = scaled(binOf(spectrum, stream.bins, stream.center + bin), gains[bin]);
            if (job.step == NARROW) {
                Complex alias = binOf(spectrum, stream.bins, stream.center + bin - chips);
                z = plus(z, scaled(alias, gains[bin - chips]));
            }
            SET(points, m, conjugate(times(z, turn(stream.phase + block * stream.phasePerBlock))));
        }
    }
}

INLINE void scatter(const Points *points, View view, Transform job, __global const uchar *upload,
                    __global const Complex *tables, __global Complex *work, __global Complex *rings,
                    __global float *download) {
    int size = 1 << job.bits;
    if (job.pass == COLUMNS) {
        EACH_POINT(LANES) {
            int row = view.firstRow + rowOf(view.tile, lane);
            int k = placeOf(view.tile, lane, m);
            Complex twiddle = turn(-((Phase) (row * k) << (32 - job.bits)));
            int index = view.firstBlock * size + (row << view.tile.bits) + k;
            store(work, job.scratch + index, times(RESULT(points, m), twiddle));
        }
    } else if (job.step == WIDE || job.step == NARROW) {
        Stream stream = *(__global const Stream *) (upload + job.parameters);
        int guard = size / GUARD_DIVISOR;
        int hop = size - 2 * guard;
        EACH_VALUE(view) {
            if ((uint) (i - guard) < (uint) hop) {
                Complex z = RESULT(points, m);
                z.im *= stream.imaginarySign;
                int n = block * hop + i - guard;
                if (job.step == WIDE) {
                    download[stream.output + n] = z.re;
                    download[stream.output + job.blocks * hop + n] = z.im;
                } else {
                    store(rings, stream.output + ((stream.position + n) & stream.ringMask), z);
                }
            }
        }
    } else {
        __global const Bank *header = (__global const Bank *) (upload + job.parameters);
        Bank bank = *header;
        if (job.step == SPECTRUM) {
            EACH_VALUE(view) {
                int j = (i - bank.firstBin) & (size - 1);
                if (j < bank.bins) {
                    store(work, bank.spectra + block * bank.bins + j, scaled(RESULT(points, m), 1.f / size));
                }
            }
        } else if (job.step == CHIRP) {
            EACH_VALUE(view) {
                Complex z = times(RESULT(points, m), fetch(tables, bank.chirp + i));
                store(work, bank.product + block * size + i, conjugate(z));
            }
        } else {
            EACH_VALUE(view) {
                if (i < bank.bins) {
                    Complex z = times(conjugate(RESULT(points, m)), fetch(tables, bank.after + i));
                    Phase late = phaseOf((bank.firstBin + i) * blockOf(header, block)->cyclesPerBin);
                    store(work, bank.spectra + block * bank.bins + i, times(z, turn(late)));
                }
            }
        }
    }
}

KERNEL transform(__global const uchar *restrict upload, int launch, __global const Complex *restrict tables,
                 __global Complex *restrict work, __global Complex *restrict rings, __global float *restrict download) {
    __local float shared[SHARED_FLOATS];
    Transform job = *(__global const Transform *) findJob(upload, launch, sizeof(Transform));
    int group = get_group_id(0) - job.firstGroup;

    int bits = job.pass == WHOLE ? job.bits : job.pass == COLUMNS ? job.bits / 2 : job.bits - job.bits / 2;
    int strideBits = job.bits - bits;
    int row = group << (TILE_BITS - bits);
    View in = {acrossRows(bits), row >> strideBits, row & ((1 << strideBits) - 1), strideBits};
    if (job.pass == WHOLE) {
        in.tile = alongRows(bits, job.blocks - row);
    }
    View out = in;
    if (job.pass == COLUMNS) {
        out.tile = alongRows(bits, TILE);
    }

    Points points;
    gather(&points, in, job, upload, tables, work);
    fft(&points, shared, in.tile, out.tile);
    scatter(&points, out, job, upload, tables, work, rings, download);
}
