// What all kernels share. The host joins the sources in order, and defines GROUP and the constants of the plans.
//
// A work-group has LANES lanes of POINTS values each. On a GPU a lane is a work-item, and its values are registers.
// With a smaller GROUP each work-item loops over several lanes; on a CPU one takes all, and the loops become SIMD.

#define POINTS (TILE / LANES)
#define SLOTS (LANES / GROUP)

#define INLINE static inline __attribute__((always_inline))
#define KERNEL __kernel __attribute__((reqd_work_group_size(GROUP, 1, 1))) void
#define UNROLL _Pragma("unroll")

#if GROUP == 1
#define FIRST_LANE 0
#define SYNC()
#define UNROLL_POINTS _Pragma("nounroll")
#else
#define FIRST_LANE ((int) get_local_id(0))
#define SYNC() barrier(CLK_LOCAL_MEM_FENCE)
#define UNROLL_POINTS UNROLL
#endif

// These declare `lane`, its `slot` in the work-item, and the point `m`.
#define EACH_LANE(lanes) for (int slot = 0, lane = FIRST_LANE; slot < SLOTS && lane < (lanes); slot++, lane += GROUP)
#define EACH_POINT(lanes) UNROLL_POINTS for (int m = 0; m < POINTS; m++) EACH_LANE(lanes)

// Not float2: a loop that already holds vector types is not vectorized.
typedef struct __attribute__((aligned(8))) {
    float re, im;
} Complex;

INLINE Complex cartesian(float re, float im) {
    Complex z = {re, im};
    return z;
}

INLINE Complex fetch(__global const Complex *values, int index) {
    return cartesian(values[index].re, values[index].im);
}

INLINE void store(__global Complex *values, int index, Complex z) {
    values[index].re = z.re;
    values[index].im = z.im;
}

INLINE Complex plus(Complex a, Complex b) {
    return cartesian(a.re + b.re, a.im + b.im);
}

INLINE Complex minus(Complex a, Complex b) {
    return cartesian(a.re - b.re, a.im - b.im);
}

INLINE Complex times(Complex a, Complex b) {
    return cartesian(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
}

INLINE Complex scaled(Complex z, float gain) {
    return cartesian(z.re * gain, z.im * gain);
}

INLINE Complex conjugate(Complex z) {
    return cartesian(z.re, -z.im);
}

INLINE float power(Complex z) {
    return z.re * z.re + z.im * z.im;
}

// A phase counts 2^32 to the cycle, so overflow reduces it exactly, however many cycles have passed.
typedef uint Phase;

// For less than a cycle, either way.
INLINE Phase phaseOf(float cycles) {
    return (Phase) (int) (cycles * 0x1p31f) << 1;
}

// The unit value of a phase: Taylor series around the nearest quarter cycle, which are the same on every driver.
INLINE Complex turn(Phase phase) {
    uint quarter = (phase + (1u << 29)) >> 30;
    float x = (int) (phase - (quarter << 30)) * (M_PI_F * 0x1p-31f);
    float y = x * x;
    float s = x + x * y * (-1 / 6.f + y * (1 / 120.f + y * (-1 / 5040.f + y * (1 / 362880.f))));
    float c = 1 + y * (-1 / 2.f + y * (1 / 24.f + y * (-1 / 720.f + y * (1 / 40320.f))));
    float re = quarter & 1 ? -s : c;
    float im = quarter & 1 ? c : s;
    return cartesian(quarter & 2 ? -re : re, quarter & 2 ? -im : im);
}

// An upload begins with one of these for each launch.
typedef struct {
    int offset; // in `upload`
    int jobs;
} JobTable;

// Every job begins with its first work-group. This returns the job that the calling work-group belongs to.
INLINE __global const void *findJob(__global const uchar *upload, int launch, int jobBytes) {
    JobTable header = ((__global const JobTable *) upload)[launch];
    __global const uchar *table = upload + header.offset;
    int low = 0;
    for (int high = header.jobs; high - low > 1;) {
        int middle = (low + high) / 2;
        if (*(__global const int *) (table + middle * jobBytes) <= (int) get_group_id(0)) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return table + low * jobBytes;
}

// Adds up each run of `run` lanes, a power of two, into the place of its first lane.
INLINE void sumRuns(__local float *values, int lanes, int run) {
    SYNC();
    for (int span = run / 2; span > 0; span /= 2) {
        EACH_LANE(lanes) {
            if ((lane & (run - 1)) < span) {
                values[lane] += values[lane + span];
            }
        }
        SYNC();
    }
}
