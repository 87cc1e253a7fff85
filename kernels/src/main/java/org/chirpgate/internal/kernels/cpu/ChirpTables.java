package org.chirpgate.internal.kernels.cpu;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.chirpgate.internal.kernels.Correlation;
import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.kernels.Signal;

/** Each SF's tables, built on first use. All channels share them, which keeps them in the cache. */
final class ChirpTables {
    private static final Map<Integer, Signal> DECHIRPS = new ConcurrentHashMap<>();
    private static final Map<Integer, Correlation> CORRELATIONS = new ConcurrentHashMap<>();

    private ChirpTables() {}

    static Signal dechirp(int sf) {
        return DECHIRPS.computeIfAbsent(sf, Search::dechirp);
    }

    static Correlation correlation(int sf) {
        return CORRELATIONS.computeIfAbsent(sf, Correlation::of);
    }
}
