package org.chirpgate.internal.bench.report;

import java.util.List;

/** Curves on shared axes. */
public record Figure(String title, Axis x, Axis y, List<Curve> curves) {
    /**
     * One axis.
     *
     * @param column its name in a table
     * @param label its name on a plot
     */
    public record Axis(String column, String label, boolean logarithmic) {
        public static final Axis SNR = new Axis("snr_db", "SNR (dB)", false);
        public static final Axis PER = new Axis("per", "Packet error rate", true);
    }

    public Curve curve(String name) {
        return curves.stream()
                .filter(curve -> curve.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** Returns every point, with its confidence interval. */
    public Table table() {
        Table table = new Table("curve", x.column(), y.column(), "low", "high");
        for (Curve curve : curves) {
            for (Curve.Point point : curve.points()) {
                Estimate estimate = point.y();
                table.add(curve.name(), point.x(), estimate.value(), estimate.low(), estimate.high());
            }
        }
        return table;
    }
}
