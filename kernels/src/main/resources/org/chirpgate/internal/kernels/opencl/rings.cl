// What the channels' tasks ask of their rings: the spectra of Windows, the votes of a Look, and the removal of a Replica.

typedef struct {
    int position;
    Phase phase, phasePerSample; // of what removes the carrier
    float lag, imaginarySign;
} Window;

// The windows of a look follow each other, and only the first is given.
typedef struct {
    int firstGroup, sf, count;
    int ring, ringSize;
    int matched, align; // in `tables`
    int results;        // for each window: its mean power and its bins, or else room for its peaks
    int reach, bins;    // the bins that are kept, from -reach on
    int votes;          // for a look, and otherwise negative
} Correlation;

// The steps of Correlation, with the FFT of 2N samples split into those of the even and the odd ones. Adding the bins
// N apart then needs no other lane's values, and three FFTs of N points in a row keep even SF12 within one tile.
KERNEL correlate(__global const uchar *restrict upload, int table, int jobs, __global const Complex *restrict tables,
                 __global const Complex *restrict rings, __global uint *restrict votes,
                 __global Complex *restrict results) {
    __local float shared[SHARED_FLOATS];
    __global const Correlation *header =
        findJob(upload + table, jobs, sizeof(Correlation) + WINDOW_CAPACITY * sizeof(Window));
    Correlation job = *header;
    int firstWindow = (get_group_id(0) - job.firstGroup) << (TILE_BITS - job.sf);
    __global const Window *windows = (__global const Window *) (header + 1);
    int look = job.votes >= 0;
    Tile tile = alongRows(job.sf, job.count - firstWindow);
    int chips = 1 << job.sf;

    Points points;
    Points folded;
    EACH_POINT(tile.lanes) {
        SET(&folded, m, cartesian(0, 0));
    }
    _Pragma("nounroll") for (int part = 0; part < 3; part++) {
        if (part < 2) {
            EACH_POINT(tile.lanes) {
                int row = firstWindow + rowOf(tile, lane);
                __global const Window *window = windows + (look ? 0 : row);
                int n = 2 * ((look ? row * chips : 0) + placeOf(tile, lane, m)) + part;
                Complex z = fetch(rings, job.ring + wrap(window->position + n, job.ringSize));
                z = times(z, turn(window->phase + n * window->phasePerSample));
                SET(&points, m, cartesian(z.re, z.im * window->imaginarySign));
            }
        } else {
            EACH_POINT(tile.lanes) {
                SET(&points, m, GET(&folded, m));
            }
        }
        fft(&points, shared, tile, tile);
        if (part < 2) {
            EACH_POINT(tile.lanes) {
                // The odd samples come half a chip later.
                float lag = windows[look ? 0 : firstWindow + rowOf(tile, lane)].lag + part / 2.f;
                int k = placeOf(tile, lane, m);
                Complex negative = times(fetch(tables, job.matched + chips + k), turn(phaseOf(lag)));
                Complex gain = plus(fetch(tables, job.matched + k), negative);
                gain = times(gain, turn(phaseOf(-lag * k * (1.f / chips))));
                SET(&folded, m, plus(GET(&folded, m), times(RESULT(&points, m), gain)));
            }
        }
    }
    float means[SLOTS];
    meanPowers(&points, shared, tile, means);
    if (look) {
        castVotes(&points, tile, means, votes + job.votes, firstWindow << job.sf, -1);
        for (int i = FIRST_LANE; i < (tile.lanes >> (job.sf - 4)) * MAX_PEAKS / 2; i += GROUP) {
            store(results, job.results + firstWindow * MAX_PEAKS / 2 + i, cartesian(0, 0));
        }
        return;
    }
    EACH_LANE(tile.lanes) {
        if (columnOf(tile, lane) == 0) {
            store(results, job.results + (firstWindow + rowOf(tile, lane)) * (1 + job.bins), cartesian(means[slot], 0));
        }
    }
    EACH_POINT(tile.lanes) {
        int k = placeOf(tile, lane, m);
        int place = (k + job.reach) & (chips - 1);
        if (place < job.bins) {
            int index = job.results + (firstWindow + rowOf(tile, lane)) * (1 + job.bins) + 1 + place;
            store(results, index, times(RESULT(&points, m), fetch(tables, job.align + k)));
        }
    }
}

// A stretch of a chirp whose phase is a parabola in the sample's number.
typedef struct {
    int firstGroup, samples;
    int ring, ringSize, position;
    float amplitude;
    Phase phase, phasePerSample;
    uint curveHigh, curveLow; // 2^64 to the cycle, since the square of the number multiplies it
} Sweep;

// A lane takes one sample.
KERNEL subtract(__global const uchar *restrict upload, int table, int jobs, __global Complex *restrict rings) {
    Sweep job = *(__global const Sweep *) findJob(upload + table, jobs, sizeof(Sweep));
    int first = (get_group_id(0) - job.firstGroup) * LANES;
    EACH_LANE(job.samples - first) {
        uint n = first + lane;
        Phase phase = job.phase + n * job.phasePerSample + n * n * job.curveHigh + mul_hi(n * n, job.curveLow);
        int index = job.ring + wrap(job.position + n, job.ringSize);
        store(rings, index, minus(fetch(rings, index), scaled(turn(phase), job.amplitude)));
    }
}
