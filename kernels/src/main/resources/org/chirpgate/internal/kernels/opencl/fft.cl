// Forward FFTs of 32 to 4096 points, as many as fill a tile: Stockham passes of radix 16 in registers.
//
// A transform of N points is a row of N / 16 lanes. The lane in column c holds points c + m N / 16 before and after,
// so neighbouring lanes load and store neighbouring values. Between passes the lanes swap values through local memory,
// real parts first, so that half a tile of it is enough.

// Gaps keep the strides of every pass clear of bank conflicts.
#define PADDED(index) ((index) + ((index) >> 4) + ((index) >> 8))
#define SHARED_FLOATS PADDED(TILE)

typedef struct {
    float re[POINTS][SLOTS], im[POINTS][SLOTS];
} Points;

#define GET(points, m) cartesian((points)->re[m][slot], (points)->im[m][slot])
#define SET(points, m, z) set(points, m, slot, z)

// A pass leaves its outputs in bit-reversed order, which costs nothing in registers.
#define REVERSED(m) (((m) & 1) << 3 | ((m) & 2) << 1 | ((m) & 4) >> 1 | ((m) & 8) >> 3)
#define RESULT(points, m) GET(points, REVERSED(m))

INLINE void set(Points *points, int m, int slot, Complex z) {
    points->re[m][slot] = z.re;
    points->im[m][slot] = z.im;
}

// How the lanes of a work-group are dealt to rows of 2^bits points.
typedef struct {
    int bits, lanes, rowShift, columnShift;
} Tile;

// Neighbouring lanes share a row. Lanes beyond the given rows stay idle.
INLINE Tile alongRows(int bits, int rows) {
    Tile tile = {bits, min(rows, TILE >> bits) << (bits - 4), bits - 4, 0};
    return tile;
}

// Neighbouring lanes take neighbouring rows, for rows that are interleaved in memory.
INLINE Tile acrossRows(int bits) {
    Tile tile = {bits, LANES, 0, TILE_BITS - bits};
    return tile;
}

INLINE int rowOf(Tile tile, int lane) {
    return (lane >> tile.rowShift) & ((TILE >> tile.bits) - 1);
}

INLINE int columnOf(Tile tile, int lane) {
    return (lane >> tile.columnShift) & ((1 << (tile.bits - 4)) - 1);
}

// Returns the place of a lane's point in its row.
INLINE int placeOf(Tile tile, int lane, int m) {
    return columnOf(tile, lane) + (m << (tile.bits - 4));
}

// Turns back by a constant number of sixteenths of a cycle, below 8.
INLINE Complex turnedBack(Complex z, int sixteenths) {
    Complex rest = sixteenths % 4 == 0 ? z : times(z, turn(-((Phase) (sixteenths % 4) << 28)));
    return sixteenths < 4 ? rest : cartesian(rest.im, -rest.re);
}

// One of the four radix-2 levels of a pass. The passes before it have made transforms of 2^done points.
INLINE void level(Points *points, Tile tile, int done, int depth) {
    EACH_LANE(tile.lanes) {
        Phase frequency = columnOf(tile, lane) >> (tile.bits - 4 - done);
        Complex twiddle = turn(-(frequency << (31 - done - depth)));
        int span = 8 >> depth;
        UNROLL for (int m = 0; m < POINTS; m++) {
            if ((m & span) == 0) {
                int sixteenths = REVERSED(m >> (4 - depth)) >> 1;
                Complex a = GET(points, m);
                Complex b = GET(points, m + span);
                b = done == 0 ? turnedBack(b, sixteenths) : times(b, turnedBack(twiddle, sixteenths));
                SET(points, m, plus(a, b));
                SET(points, m + span, minus(a, b));
            }
        }
    }
}

// Hands one part of the outputs of a pass of so many levels to the lanes that take them next.
INLINE void exchange(float (*part)[SLOTS], __local float *shared, Tile from, Tile to, int levels, int done) {
    EACH_POINT(from.lanes) {
        int sorted = (REVERSED(m) << (4 - levels) & 15) | (m & 15 >> levels);
        shared[PADDED((rowOf(from, lane) << from.bits) + placeOf(from, lane, sorted))] = part[m][slot];
    }
    SYNC();
    int strideBits = to.bits - 4 - done;
    EACH_POINT(to.lanes) {
        int column = columnOf(to, lane);
        int place = (((column >> strideBits) * POINTS + m) << strideBits) + (column & ((1 << strideBits) - 1));
        part[m][slot] = shared[PADDED((rowOf(to, lane) << to.bits) + place)];
    }
    SYNC();
}

// Transforms points that were SET as `in` deals them. Read them with RESULT, as `out` deals them.
INLINE void fft(Points *points, __local float *shared, Tile in, Tile out) {
    // The first pass takes the levels that are left over, so that the others are whole.
    int levels = (in.bits - 1) % 4 + 1;
    UNROLL for (int depth = 0; depth < 4; depth++) {
        if (depth < levels) {
            level(points, in, 0, depth);
        }
    }
    int done = levels;
    do {
        exchange(points->re, shared, in, out, levels, done);
        exchange(points->im, shared, in, out, levels, done);
        UNROLL for (int depth = 0; depth < 4; depth++) {
            level(points, out, done, depth);
        }
        in = out;
        levels = 4;
        done += 4;
    } while (done < out.bits);
}
