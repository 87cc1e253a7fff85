package org.chirpgate.internal.kernels.cpu;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.chirpgate.internal.kernels.Correlation;
import org.chirpgate.internal.kernels.Search;

/** Each SF's tables, built on first use. All channels share them, which keeps them in the cache. */
final class ChirpTables {
    /** The tables of a {@link Correlation}. */
    record Matched(Aligned matched, Aligned align) {
        Matched(Correlation tables) {
            this(Aligned.of(tables.matched()), Aligned.of(tables.align()));
        }
    }

    private static final Map<Integer, Aligned> DECHIRPS = new ConcurrentHashMap<>();
    private static final Map<Integer, Matched> CORRELATIONS = new ConcurrentHashMap<>();

    private ChirpTables() {}

    static Aligned dechirp(int sf) {
        return DECHIRPS.computeIfAbsent(sf, key -> Aligned.of(Search.dechirp(key)));
    }

    static Matched correlation(int sf) {
        return CORRELATIONS.computeIfAbsent(sf, key -> new Matched(Correlation.of(key)));
    }
}
