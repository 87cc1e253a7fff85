package org.chirpgate.internal.bench.paper;

import static org.chirpgate.internal.bench.paper.Algorithm.BERNIER;
import static org.chirpgate.internal.bench.paper.Algorithm.PERFECT;
import static org.chirpgate.internal.bench.paper.Algorithm.PROPOSED;
import static org.chirpgate.internal.bench.paper.Algorithm.THREE_BINS;
import static org.chirpgate.internal.bench.paper.MonteCarlo.steps;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.chirpgate.internal.bench.report.Curve;
import org.chirpgate.internal.bench.report.Curve.Style;
import org.chirpgate.internal.bench.report.Estimate;
import org.chirpgate.internal.bench.report.Figure;
import org.chirpgate.internal.bench.report.Figure.Axis;
import org.chirpgate.internal.lora.phy.BlockCode;
import org.jspecify.annotations.Nullable;

/** The figures on whole packets, at 868 MHz and 125 kHz, with crystals up to 20 ppm off unless stated. */
record PacketFigures(MonteCarlo runs) {
    static final int SF = 8;
    static final int CHIPS = 1 << SF;
    static final List<Integer> CODED_SFS = List.of(7, 8, 9);
    static final List<Crystals> CFO_RANGES =
            List.of(new Crystals(0, 0), new Crystals(0, 12), new Crystals(12, 24), new Crystals(24, 35));

    private static final Crystals USUAL = new Crystals(0, 20);
    private static final List<Algorithm> REAL = List.of(PROPOSED, BERNIER);
    private static final List<Algorithm> READINGS = List.of(PROPOSED, THREE_BINS);
    private static final List<Algorithm> ALL = List.of(PROPOSED, THREE_BINS, BERNIER, PERFECT);
    private static final int GREY = 6;

    /** A range of crystal errors, of either sign. */
    record Crystals(int minPpm, int maxPpm) {
        private static final double BANDWIDTHS_PER_PPM = 868 / 125e3;

        /** Returns the CFO for a draw from -1 to 1. */
        double cfoBins(double draw, int chips) {
            return Math.copySign(minPpm + Math.abs(draw) * (maxPpm - minPpm), draw) * BANDWIDTHS_PER_PPM * chips;
        }

        String label(Algorithm algorithm) {
            return label() + ", " + algorithm.label();
        }

        String label() {
            return maxPpm == 0 ? "No CFO" : minPpm + " to " + maxPpm + " ppm";
        }
    }

    static String codedLabel(Algorithm algorithm, int sf) {
        return "SF" + sf + ", " + algorithm.label();
    }

    /** How often the integer STO is wrong when there is no fractional STO, as Bernier et al. measure it. */
    Figure integerFailures() {
        double[] snrs = steps(-15, -8, 1);
        double[][] failures = runs.sum(SF, REAL.size(), snrs.length, (air, random, sums) -> {
            air.send(new int[0]);
            double cfo = USUAL.cfoBins(random.nextDouble(-1, 1), CHIPS);
            int sto = random.nextInt(CHIPS);
            for (int point = 0; point < snrs.length; point++) {
                air.setSnr(snrs[point]);
                for (int i = 0; i < REAL.size(); i++) {
                    sums[i][point] += REAL.get(i).synchronize(air, cfo, sto).integerSto() == sto ? 0 : 1;
                }
            }
        });
        List<Curve> curves = new ArrayList<>();
        for (int i = 0; i < REAL.size(); i++) {
            curves.add(new Curve(REAL.get(i).label(), i, Style.SOLID, runs.rates(snrs, failures[i])));
        }
        return new Figure(
                "Synchronization failures with no fractional STO, SF8",
                Axis.SNR,
                new Axis("failure_rate", "Share of packets with a wrong integer STO", true),
                curves);
    }

    /** The uncoded PER, and its two parts. */
    Figure uncoded() {
        double[] snrs = steps(-13, -5, 0.5);
        double[][] counts = countLosses(SF, null, snrs);
        List<Curve> curves = new ArrayList<>();
        for (Algorithm algorithm : REAL) {
            int row = 3 * ALL.indexOf(algorithm);
            int colour = REAL.indexOf(algorithm);
            String name = algorithm.label();
            curves.add(new Curve(name, colour, Style.SOLID, runs.rates(snrs, counts[row])));
            curves.add(new Curve(name + ", sync failures", colour, Style.DASHED, runs.rates(snrs, counts[row + 1])));
            curves.add(new Curve(name + ", payload errors", colour, Style.DOTTED, runs.rates(snrs, counts[row + 2])));
        }
        double[] threeBins = counts[3 * ALL.indexOf(THREE_BINS)];
        curves.add(new Curve(THREE_BINS.label(), REAL.size(), Style.SOLID, runs.rates(snrs, threeBins)));
        double[] perfect = counts[3 * ALL.indexOf(PERFECT)];
        curves.add(new Curve(PERFECT.label(), GREY, Style.REFERENCE, runs.rates(snrs, perfect)));
        return new Figure("Uncoded packets of 28 symbols, SF8", Axis.SNR, Axis.PER, curves);
    }

    /** The PER at coding rate 4/7. */
    Figure coded() {
        List<Style> styles = List.of(Style.SOLID, Style.DOTTED, Style.DASHED, Style.REFERENCE);
        List<Curve> curves = new ArrayList<>();
        for (int sf : CODED_SFS) {
            double[] snrs = steps(-13 - 3 * (sf - SF), -5 - 3 * (sf - SF), 1);
            double[][] counts = countLosses(sf, new BlockCode(sf, sf, 7), snrs);
            for (int i = 0; i < ALL.size(); i++) {
                curves.add(new Curve(
                        codedLabel(ALL.get(i), sf),
                        CODED_SFS.indexOf(sf),
                        styles.get(i),
                        runs.rates(snrs, counts[3 * i])));
            }
        }
        return new Figure("Packets of 28 symbols at coding rate 4/7", Axis.SNR, Axis.PER, curves);
    }

    /** The distribution of each synchronized packet's worst residual offset. */
    Figure residuals(double snrDb) {
        double[] limits = steps(0, 0.5, 0.02);
        double[][] counts = runs.sum(SF, REAL.size(), limits.length + 1, (air, random, sums) -> {
            air.send(payload(random, SF, null));
            air.setSnr(snrDb);
            double cfo = USUAL.cfoBins(random.nextDouble(-1, 1), CHIPS);
            double sto = random.nextDouble(CHIPS);
            for (int i = 0; i < REAL.size(); i++) {
                Outcome outcome = Outcome.of(air, REAL.get(i).synchronize(air, cfo, sto), null);
                for (int point = 0; outcome.inSync() && point <= limits.length; point++) {
                    sums[i][point] += point == limits.length || outcome.worstResidual() <= limits[point] ? 1 : 0;
                }
            }
        });
        List<Curve> curves = new ArrayList<>();
        for (int i = 0; i < REAL.size(); i++) {
            double[] row = counts[i];
            curves.add(new Curve(
                    REAL.get(i).label(),
                    i,
                    Style.SOLID,
                    MonteCarlo.points(limits, point -> Estimate.proportion(row[point], row[limits.length]))));
        }
        return new Figure(
                "Worst residual offset of synchronized packets, SF8 at " + Math.round(snrDb) + " dB",
                new Axis("residual_bins", "Residual offset (bins)", false),
                new Axis("cdf", "Share of packets at or below it", false),
                curves);
    }

    /** The uncoded PER of Algorithm 1 for each range of crystal errors. */
    Figure cfoRanges() {
        double[] snrs = {-11, -10.5, -10, -9.5, -9, -8.5, -8, -7, -6, -5};
        double[][] losses = runs.sum(SF, CFO_RANGES.size() * READINGS.size(), snrs.length, (air, random, sums) -> {
            air.send(payload(random, SF, null));
            double draw = random.nextDouble(-1, 1);
            double sto = random.nextDouble(CHIPS);
            for (int point = 0; point < snrs.length; point++) {
                air.setSnr(snrs[point]);
                for (int i = 0; i < CFO_RANGES.size(); i++) {
                    int row = i * READINGS.size();
                    double cfo = CFO_RANGES.get(i).cfoBins(draw, CHIPS);
                    for (Outcome outcome : Outcome.ofEach(READINGS, air, cfo, sto, null)) {
                        sums[row++][point] += outcome.lost() ? 1 : 0;
                    }
                }
            }
        });
        List<Curve> curves = new ArrayList<>();
        for (int row = 0; row < losses.length; row++) {
            int range = row / READINGS.size();
            Algorithm algorithm = READINGS.get(row % READINGS.size());
            Style style = algorithm == PROPOSED ? Style.SOLID : Style.DOTTED;
            curves.add(new Curve(CFO_RANGES.get(range).label(algorithm), range, style, runs.rates(snrs, losses[row])));
        }
        return new Figure("Algorithm 1 by carrier offset, uncoded, SF8", Axis.SNR, Axis.PER, curves);
    }

    /** Returns three rows for each algorithm: all losses, sync failures, and losses of synchronized packets. */
    private double[][] countLosses(int sf, @Nullable BlockCode code, double[] snrs) {
        return runs.sum(sf, 3 * ALL.size(), snrs.length, (air, random, sums) -> {
            air.send(payload(random, sf, code));
            double cfo = USUAL.cfoBins(random.nextDouble(-1, 1), air.chips());
            double sto = random.nextDouble(air.chips());
            for (int point = 0; point < snrs.length; point++) {
                air.setSnr(snrs[point]);
                List<Outcome> outcomes = Outcome.ofEach(ALL, air, cfo, sto, code);
                for (int i = 0; i < ALL.size(); i++) {
                    Outcome outcome = outcomes.get(i);
                    sums[3 * i][point] += outcome.lost() ? 1 : 0;
                    sums[3 * i + 1][point] += outcome.inSync() ? 0 : 1;
                    sums[3 * i + 2][point] += outcome.inSync() && outcome.lost() ? 1 : 0;
                }
            }
        });
    }

    private static int[] payload(SplittableRandom random, int sf, @Nullable BlockCode code) {
        int[] symbols = random.ints(NoisyFrame.PAYLOAD_SYMBOLS, 0, 1 << sf).toArray();
        if (code != null) {
            byte[] nibbles = new byte[sf];
            for (int at = 0; at < symbols.length; at += code.symbols()) {
                random.nextBytes(nibbles);
                System.arraycopy(code.encode(nibbles, 0), 0, symbols, at, code.symbols());
            }
        }
        return symbols;
    }
}
