package org.chirpgate.internal.bench.paper;

import static org.chirpgate.internal.bench.paper.Algorithm.BERNIER;
import static org.chirpgate.internal.bench.paper.Algorithm.PERFECT;
import static org.chirpgate.internal.bench.paper.Algorithm.PROPOSED;
import static org.chirpgate.internal.bench.paper.Algorithm.THREE_BINS;
import static org.chirpgate.internal.bench.paper.PacketFigures.CFO_RANGES;
import static org.chirpgate.internal.bench.paper.PacketFigures.codedLabel;

import java.util.function.Function;
import org.chirpgate.internal.bench.paper.OffsetFigures.Estimator;
import org.chirpgate.internal.bench.report.Curve;
import org.chirpgate.internal.bench.report.Estimate;
import org.chirpgate.internal.bench.report.Figure;
import org.chirpgate.internal.bench.report.Table;

/** The paper's numbers, each beside the same number read from our figures. */
final class Claims {
    /** The SNR at which the paper compares estimators and residuals. */
    static final double SNR_DB = -9;

    private final Table table = new Table("claim", "paper", "measured", "on_three_bins");

    Table table() {
        return table;
    }

    void symbolErrors(Figure figure) {
        Curve clean = figure.curve(OffsetFigures.offsetLabel(true, 0));
        add("SER at -9 dB with no offset", "0.0001", clean.at(SNR_DB), 6);
    }

    void estimatorErrors(Figure figure) {
        add(
                "RMSE of the magnitude estimator over the new one's, -9 dB",
                "10",
                rmse(figure, Estimator.MAGNITUDES, 1).over(rmse(figure, Estimator.STO, 1)),
                2);
        add(
                "Gain from three upchirps, new estimator",
                "1.9",
                rmse(figure, Estimator.STO, 1).over(rmse(figure, Estimator.STO, 3)),
                2);
        add(
                "Gain from three upchirps, magnitude estimator",
                "1.3",
                rmse(figure, Estimator.MAGNITUDES, 1).over(rmse(figure, Estimator.MAGNITUDES, 3)),
                2);
    }

    void integerFailures(Figure figure) {
        add(
                "No fractional STO: Algorithm 1 behind Algorithm 2 at 0.01, dB",
                "about 0",
                gap(figure.curve(PROPOSED.label()), figure.curve(BERNIER.label()), 1e-2),
                2);
    }

    void uncoded(Figure figure) {
        Curve perfect = figure.curve(PERFECT.label());
        String claim = "Uncoded: Algorithm 1 behind perfect sync at ";
        both(claim + "0.01, dB", "0.5 at most", reading -> gap(figure.curve(reading.label()), perfect, 1e-2));
        both(claim + "0.001, dB", "1", reading -> gap(figure.curve(reading.label()), perfect, 1e-3));
        floor("Uncoded", figure.curve(BERNIER.label()));
    }

    void residuals(Figure figure) {
        add(
                "Algorithm 1: share of residuals under 0.1, -9 dB",
                "over 0.95",
                figure.curve(PROPOSED.label()).at(0.1),
                3);
        add(
                "Algorithm 2: share of residuals over 0.2, -9 dB",
                "0.6",
                Estimate.exact(1).minus(figure.curve(BERNIER.label()).at(0.2)),
                3);
    }

    void cfoRanges(Figure figure) {
        cfoCost(figure, CFO_RANGES.get(2), 1e-2, "negligible");
        cfoCost(figure, CFO_RANGES.get(2), 1e-3, "negligible");
        cfoCost(figure, CFO_RANGES.get(3), 1e-2, "1");
        cfoCost(figure, CFO_RANGES.get(3), 1e-3, "2.5");
    }

    void coded(Figure figure, Figure uncoded) {
        for (int sf : PacketFigures.CODED_SFS) {
            Curve perfect = figure.curve(codedLabel(PERFECT, sf));
            both(
                    "4/7, SF" + sf + ": Algorithm 1 behind perfect sync at 0.001, dB",
                    "2",
                    reading -> gap(figure.curve(codedLabel(reading, sf)), perfect, 1e-3));
        }
        both(
                "Gain of 4/7 for Algorithm 1 at 0.1, dB",
                "1",
                reading ->
                        gap(uncoded.curve(reading.label()), figure.curve(codedLabel(reading, PacketFigures.SF)), 0.1));
        floor("4/7, SF8", figure.curve(codedLabel(BERNIER, PacketFigures.SF)));
    }

    private void cfoCost(Figure figure, PacketFigures.Crystals range, double level, String paper) {
        both(
                "Cost of " + range.label() + " at " + level + ", dB",
                paper,
                reading -> gap(
                        figure.curve(range.label(reading)),
                        figure.curve(CFO_RANGES.getFirst().label(reading)),
                        level));
    }

    private static Estimate rmse(Figure figure, Estimator estimator, int upchirps) {
        return figure.curve(estimator.label(upchirps)).at(SNR_DB);
    }

    private void floor(String packets, Curve curve) {
        Curve.Point last = curve.points().getLast();
        add(packets + ": PER of Algorithm 2 at " + Math.round(last.x()) + " dB", "0.01 to 0.1", last.y(), 4);
    }

    private static Estimate gap(Curve worse, Curve better, double level) {
        return worse.crossing(level).minus(better.crossing(level));
    }

    private void both(String claim, String paper, Function<Algorithm, Estimate> measure) {
        table.add(
                claim,
                paper,
                measure.apply(PROPOSED).text(2),
                measure.apply(THREE_BINS).text(2));
    }

    private void add(String claim, String paper, Estimate measured, int decimals) {
        table.add(claim, paper, measured.text(decimals), "");
    }
}
