package org.chirpgate.internal.kernels.cpu;

import org.chirpgate.internal.kernels.Correlation;
import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.kernels.Signal;

/** Each SF's chirps on cache lines. */
public final class ChirpTables {
    /** The tables of a {@link Correlation}. */
    record Matched(Aligned matched, Signal align) {
        Matched(Correlation tables) {
            this(Aligned.of(tables.matched()), tables.align());
        }
    }

    static final Tables<Aligned> DECHIRP = new Tables<>(sf -> Aligned.of(Search.dechirp(sf)));
    static final Tables<Matched> CORRELATION = new Tables<>(sf -> new Matched(Correlation.of(sf)));

    private ChirpTables() {}

    /** Returns the {@link Correlation#align} of an SF, which must not be changed. */
    public static Signal align(int sf) {
        return CORRELATION.of(sf).align();
    }
}
