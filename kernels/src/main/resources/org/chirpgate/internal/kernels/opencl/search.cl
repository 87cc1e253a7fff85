// What is found in the narrow streams: the preamble search of Search, and each block's power.
//
// Votes and scores are whole numbers of the step that ROUNDER rounds to, and peaks are PeakWords.

typedef struct {
    int firstGroup, sf, windows;
    uint firstChip;
    int stream, streamMask; // in `rings`
    int votes, votesMask;
    int dechirp;    // in `tables`
    uint threshold; // for a score
    int peaks;      // in `download`: MAX_PEAKS for each window
} Scan;

// Gives each lane the mean power of the bins of its row's transform.
INLINE void meanPowers(Points *points, __local float *shared, Tile tile, float *means) {
    int run = (1 << tile.bits) / POINTS;
    EACH_LANE(tile.lanes) {
        float sum = 0;
        UNROLL for (int m = 0; m < POINTS; m++) {
            sum += power(GET(points, m));
        }
        shared[lane] = sum;
    }
    sumRuns(shared, tile.lanes, run);
    EACH_LANE(tile.lanes) {
        means[slot] = shared[lane & -run] / (1 << tile.bits);
    }
}

// Writes the votes of a tile's transforms to a ring.
INLINE void castVotes(Points *points, Tile tile, const float *means, __global uint *votes, uint firstChip, int mask) {
    float perChip = 1.f / (1 << tile.bits);
    float overMean[SLOTS];
    EACH_LANE(tile.lanes) {
        overMean[slot] = 1 / (means[slot] + SILENCE);
    }
    EACH_POINT(tile.lanes) {
        float relative = power(RESULT(points, m)) * overMean[slot];
        float capped = VOTE_CAP + relative * perChip;
        int index = (firstChip + (rowOf(tile, lane) << tile.bits) + placeOf(tile, lane, m)) & mask;
        votes[index] = as_uint((relative < capped ? relative : capped) + ROUNDER) - as_uint(ROUNDER);
    }
}

KERNEL vote(__global const uchar *restrict upload, int launch, __global const Complex *restrict tables,
            __global const Complex *restrict rings, __global uint *restrict votes, __global uint *restrict download) {
    __local float shared[SHARED_FLOATS];
    Scan job = *(__global const Scan *) findJob(upload, launch, sizeof(Scan));
    int firstWindow = (get_group_id(0) - job.firstGroup) << (TILE_BITS - job.sf);
    uint firstChip = job.firstChip + (firstWindow << job.sf);
    Tile tile = alongRows(job.sf, job.windows - firstWindow);

    Points points;
    EACH_POINT(tile.lanes) {
        int n = placeOf(tile, lane, m);
        int index = (firstChip + (rowOf(tile, lane) << job.sf) + n) & job.streamMask;
        SET(&points, m, times(fetch(rings, job.stream + index), fetch(tables, job.dechirp + n)));
    }
    fft(&points, shared, tile, tile);

    float means[SLOTS];
    meanPowers(&points, shared, tile, means);
    castVotes(&points, tile, means, votes + job.votes, firstChip, job.votesMask);
    for (int i = FIRST_LANE; i < (tile.lanes >> (job.sf - 4)) * MAX_PEAKS; i += GROUP) {
        download[job.peaks + firstWindow * MAX_PEAKS + i] = 0;
    }
}

// The window counts from the job's first, and may be negative.
INLINE uint voteOf(__global const uint *votes, Scan job, int window, int bin) {
    int chips = 1 << job.sf;
    return votes[job.votes + ((job.firstChip + window * chips + (bin & (chips - 1))) & job.votesMask)];
}

// Keeps a bin above the threshold if it is a peak. Each place keeps the larger word and hands the other down, so the
// order in which lanes arrive does not matter.
static void offer(__global const uint *votes, Scan job, int window, int bin, uint score, __global uint *download) {
    uint below = 0;
    uint above = 0;
    for (int age = 0; age < WINDOWS; age++) {
        below += voteOf(votes, job, window - age, bin - 1);
        above += voteOf(votes, job, window - age, bin + 1);
    }
    if (score > below && score >= above) {
        uint peak = score << BIN_BITS | (~bin & ((1 << BIN_BITS) - 1));
        for (int place = 0; place < MAX_PEAKS && peak != 0; place++) {
            peak = min(peak, atomic_max(download + job.peaks + window * MAX_PEAKS + place, peak));
        }
    }
}

// A lane follows one bin through WINDOWS windows, with a running sum. `vote` has cleared the peaks.
KERNEL detect(__global const uchar *restrict upload, int launch, __global const uint *restrict votes,
              __global uint *download) {
    Scan job = *(__global const Scan *) findJob(upload, launch, sizeof(Scan));
    int firstLane = (get_group_id(0) - job.firstGroup) * LANES;
    EACH_LANE(LANES) {
        int bin = (firstLane + lane) & ((1 << job.sf) - 1);
        int first = ((firstLane + lane) >> job.sf) * WINDOWS;
        if (first < job.windows) {
            uint leaving[WINDOWS] = {0};
            uint score = 0;
            UNROLL for (int i = 1; i < WINDOWS; i++) {
                leaving[i] = voteOf(votes, job, first + i - WINDOWS, bin);
                score += leaving[i];
            }
            UNROLL for (int i = 0; i < WINDOWS; i++) {
                if (first + i < job.windows) {
                    score += voteOf(votes, job, first + i, bin) - leaving[i];
                    if (score > job.threshold) {
                        offer(votes, job, first + i, bin, score, download);
                    }
                }
            }
        }
    }
}

typedef struct {
    int firstGroup, hopChips;
    uint firstChip;
    int stream, streamMask; // in `rings`
    int powers;             // in `download`
} Measurement;

// A work-group takes one block.
KERNEL measure(__global const uchar *restrict upload, int launch, __global const Complex *restrict rings,
               __global float *restrict download) {
    __local float shared[LANES];
    Measurement job = *(__global const Measurement *) findJob(upload, launch, sizeof(Measurement));
    int block = get_group_id(0) - job.firstGroup;
    EACH_LANE(LANES) {
        float sum = 0;
        for (int n = lane; n < job.hopChips; n += LANES) {
            sum += power(fetch(rings, job.stream + ((job.firstChip + block * job.hopChips + n) & job.streamMask)));
        }
        shared[lane] = sum / job.hopChips;
    }
    sumRuns(shared, LANES, LANES);
    if (FIRST_LANE == 0) {
        download[job.powers + block] = shared[0];
    }
}
