package org.chirpgate.internal.bench.speed;

import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.chirpgate.internal.bench.report.Estimate;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.Statistics;

/** Times one benchmark in a JVM of its own, which inherits the flags of this one. */
record Jmh(boolean quick) {
    private static final int ITERATIONS = 5;
    private static final int ROUNDS = 45;
    private static final int WARM_UP_ROUNDS = 8;
    private static final TimeValue TURN = TimeValue.milliseconds(10);
    private static final double WARM_UP_SAMPLES = 16e6;

    /**
     * Runs a benchmark until it is compiled. The JVM compiles in the foreground ({@code -Xbatch}) and this goes by count,
     * so a busy machine cannot leave cold code to be timed, as it can with JMH's warm-up by time alone.
     */
    static void warmUp(Runnable call, double samples) {
        for (int i = 0; i < WARM_UP_SAMPLES / samples; i++) {
            call.run();
        }
    }

    /**
     * Returns millions of samples a second.
     *
     * @param samples what one call of the method works through
     * @throws IllegalStateException if the benchmark throws
     */
    Estimate megasamples(Class<?> type, String method, Map<String, Object> parameters, double samples) {
        Statistics calls = run(
                        type,
                        method,
                        parameters,
                        new OptionsBuilder()
                                .warmupIterations(2)
                                .warmupTime(TimeValue.milliseconds(quick ? 100 : 300))
                                .measurementIterations(ITERATIONS)
                                .measurementTime(TimeValue.milliseconds(quick ? 60 : 200)))
                .getPrimaryResult()
                .getStatistics();
        double half = calls.getMeanErrorAt(0.95) * samples;
        double mean = calls.getMean() * samples;
        return new Estimate(mean, mean - half, mean + half);
    }

    /** Like {@link #megasamples}, where iterations go to several contenders in turn. Returns each one's rounds. */
    double[][] inTurns(Class<?> type, String method, Map<String, Object> parameters, double samples, int contenders) {
        double[][] speeds = new double[contenders][quick ? ROUNDS / 3 : ROUNDS];
        RunResult result = run(
                type,
                method,
                parameters,
                new OptionsBuilder()
                        .warmupIterations(WARM_UP_ROUNDS * contenders)
                        .warmupTime(TURN)
                        .measurementIterations(speeds[0].length * contenders)
                        .measurementTime(TURN));
        int turn = 0;
        for (IterationResult iteration :
                result.getBenchmarkResults().iterator().next().getIterationResults()) {
            speeds[turn % contenders][turn / contenders] =
                    iteration.getPrimaryResult().getScore() * samples;
            turn++;
        }
        return speeds;
    }

    private static RunResult run(
            Class<?> type, String method, Map<String, Object> parameters, ChainedOptionsBuilder options) {
        options.include(Pattern.quote(type.getName() + "." + method) + "$")
                .forks(1)
                .jvmArgsAppend("-Xbatch")
                .timeUnit(TimeUnit.MICROSECONDS)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        parameters.forEach((name, value) -> options.param(name, value.toString()));
        try {
            return new Runner(options.build()).runSingle();
        } catch (RunnerException e) {
            Throwable cause = e.getCause() == null ? e : e.getCause();
            throw new IllegalStateException(
                    (cause.getSuppressed().length > 0 ? cause.getSuppressed()[0] : cause).getMessage(), e);
        }
    }
}
