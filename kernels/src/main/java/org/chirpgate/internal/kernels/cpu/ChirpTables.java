package org.chirpgate.internal.kernels.cpu;

import org.chirpgate.internal.kernels.Correlation;
import org.chirpgate.internal.kernels.Search;

/** Each SF's chirps on cache lines. */
final class ChirpTables {
    /** The tables of a {@link Correlation}. */
    record Matched(Aligned matched, Aligned align) {
        Matched(Correlation tables) {
            this(Aligned.of(tables.matched()), Aligned.of(tables.align()));
        }
    }

    static final Tables<Aligned> DECHIRP = new Tables<>(sf -> Aligned.of(Search.dechirp(sf)));
    static final Tables<Matched> CORRELATION = new Tables<>(sf -> new Matched(Correlation.of(sf)));

    private ChirpTables() {}
}
