package org.chirpgate.internal.radio.soapy;

import java.util.List;
import java.util.stream.Collectors;
import org.chirpgate.internal.text.Hertz;

/** The values that a driver takes for a setting. A list of them is empty where the driver does not tell. */
record Range(double least, double most) {
    boolean holds(double value) {
        return value >= least && value <= most;
    }

    /** Returns the value that lies this share of the way up. */
    double at(double share) {
        return least + share * (most - least);
    }

    static boolean allow(List<Range> ranges, double value) {
        return ranges.isEmpty() || ranges.stream().anyMatch(range -> range.holds(value));
    }

    /** Returns the least value allowed from the wanted one up or, if there is none, the highest. */
    static double atLeast(List<Range> ranges, double wanted) {
        return ranges.stream()
                .filter(range -> range.most >= wanted)
                .mapToDouble(range -> Math.max(range.least, wanted))
                .min()
                .orElse(ranges.stream().mapToDouble(Range::most).max().orElse(wanted));
    }

    static String inHertz(List<Range> ranges) {
        return ranges.stream()
                .map(range ->
                        Hertz.format(range.least) + (range.most > range.least ? " to " + Hertz.format(range.most) : ""))
                .collect(Collectors.joining(", "));
    }
}
