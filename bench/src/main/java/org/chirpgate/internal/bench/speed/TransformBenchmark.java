package org.chirpgate.internal.bench.speed;

import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Gives each {@link Contender} an iteration in turn, so that all meet the same changes in the machine's speed. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the setups.
public class TransformBenchmark {
    static final String SEPARATOR = " ";

    @Param("vector")
    String backends;

    @Param("7")
    int sf;

    @Param("1")
    long seed;

    private List<Runnable> passes;
    private Runnable current;
    private int turns;

    @Setup
    public void prepareAndWarmUp() {
        Symbols symbols = Symbols.random(sf, seed);
        passes = Contender.all(List.of(backends.split(SEPARATOR)), sf).stream()
                .map(contender -> contender.prepare(symbols))
                .toList();
        passes.forEach(pass -> Jmh.warmUp(pass, Symbols.SAMPLES));
    }

    @Setup(Level.Iteration)
    public void nextTurn() {
        current = passes.get(turns++ % passes.size());
        // This brings its samples and tables back into the cache.
        current.run();
    }

    @Benchmark
    public void demodulate() {
        current.run();
    }
}
