package org.chirpgate.internal.bench.paper;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.chirpgate.internal.bench.report.Curve;
import org.chirpgate.internal.bench.report.Estimate;

/** Repeats a trial on all cores. The sums depend on the seed, and not on the number of cores. */
record MonteCarlo(int trials, long seed) {
    private static final int CHUNK_TRIALS = 250;

    /** Draws one frame, and adds what it shows to {@code sums[series][point]}. */
    @FunctionalInterface
    interface Trial {
        void run(NoisyFrame air, SplittableRandom random, double[][] sums);
    }

    double[][] sum(int sf, int series, int points, Trial trial) {
        long[] seeds = new SplittableRandom(seed)
                .longs(Math.ceilDiv(trials, CHUNK_TRIALS))
                .toArray();
        List<double[][]> chunks = IntStream.range(0, seeds.length)
                .parallel()
                .mapToObj(chunk -> {
                    SplittableRandom random = new SplittableRandom(seeds[chunk]);
                    NoisyFrame air = new NoisyFrame(sf, random.split());
                    double[][] sums = new double[series][points];
                    for (int i = chunk * CHUNK_TRIALS; i < Math.min(trials, (chunk + 1) * CHUNK_TRIALS); i++) {
                        trial.run(air, random, sums);
                    }
                    return sums;
                })
                .toList();
        double[][] total = new double[series][points];
        for (double[][] chunk : chunks) {
            for (int row = 0; row < series; row++) {
                for (int point = 0; point < points; point++) {
                    total[row][point] += chunk[row][point];
                }
            }
        }
        return total;
    }

    /** Returns the share of all trials in which something happened. */
    List<Curve.Point> rates(double[] xs, double[] events) {
        return points(xs, point -> Estimate.proportion(events[point], trials));
    }

    static List<Curve.Point> points(double[] xs, IntFunction<Estimate> estimate) {
        List<Curve.Point> points = new ArrayList<>();
        for (int point = 0; point < xs.length; point++) {
            points.add(new Curve.Point(xs[point], estimate.apply(point)));
        }
        return points;
    }

    /** Returns even steps from one value to another. */
    static double[] steps(double first, double last, double step) {
        return IntStream.rangeClosed(0, (int) Math.round((last - first) / step))
                .mapToDouble(i -> first + i * step)
                .toArray();
    }
}
