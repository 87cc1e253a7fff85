package org.chirpgate.internal.bench.paper;

import static org.chirpgate.internal.bench.paper.MonteCarlo.steps;
import static org.chirpgate.internal.bench.paper.PacketFigures.CHIPS;
import static org.chirpgate.internal.bench.paper.PacketFigures.SF;

import java.util.ArrayList;
import java.util.List;
import org.chirpgate.internal.bench.report.Curve;
import org.chirpgate.internal.bench.report.Curve.Style;
import org.chirpgate.internal.bench.report.Estimate;
import org.chirpgate.internal.bench.report.Figure;
import org.chirpgate.internal.bench.report.Figure.Axis;
import org.chirpgate.internal.kernels.Signal;

/** The figures on fractional offsets: what they cost, and how well they are estimated. */
record OffsetFigures(MonteCarlo runs) {
    private static final double[] FRACTIONS = {0, 0.1, 0.2, 0.3, 0.4, 0.5};
    private static final int MAX_UPCHIRPS = 3;
    private static final List<Style> BY_UPCHIRPS = List.of(Style.SOLID, Style.DASHED, Style.DOTTED);

    /** What is estimated, and how. */
    enum Estimator {
        STO("STO, new"),
        MAGNITUDES("STO, magnitudes"),
        CFO("CFO"),
        PRINTED_SIGNS("STO, signs as printed");

        private final String label;

        Estimator(String label) {
            this.label = label;
        }

        String label(int upchirps) {
            return label + ", " + upchirps + (upchirps == 1 ? " upchirp" : " upchirps");
        }

        private boolean shownFor(int upchirps) {
            return this == CFO ? upchirps > 1 : this != PRINTED_SIGNS || upchirps == 1;
        }
    }

    static String offsetLabel(boolean carrier, double fraction) {
        return (carrier ? "CFO " : "STO ") + fraction;
    }

    /** The symbol error rate under an uncorrected fractional CFO or STO. */
    Figure symbolErrors() {
        double[] snrs = steps(-16, -2, 1);
        double[][] errors = runs.sum(SF, 2 * FRACTIONS.length, snrs.length, (air, random, sums) -> {
            air.send(random.ints(3, 0, CHIPS).toArray());
            for (int point = 0; point < snrs.length; point++) {
                air.setSnr(snrs[point]);
                for (int row = 0; row < sums.length; row++) {
                    double fraction = FRACTIONS[row / 2];
                    air.setOffsets(row % 2 == 0 ? fraction : 0, row % 2 == 0 ? 0 : fraction);
                    int read = air.demodulate(NoisyFrame.FIRST_PAYLOAD_WINDOW + 1, 0, 0, false);
                    sums[row][point] += read == air.sent(1) ? 0 : 1;
                }
            }
        });
        List<Curve> curves = new ArrayList<>();
        for (int row = 0; row < errors.length; row++) {
            boolean carrier = row % 2 == 0;
            curves.add(new Curve(
                    offsetLabel(carrier, FRACTIONS[row / 2]),
                    row / 2,
                    carrier ? Style.SOLID : Style.DASHED,
                    runs.rates(snrs, errors[row])));
        }
        return new Figure(
                "Symbol errors under a fractional offset, SF8",
                Axis.SNR,
                new Axis("ser", "Symbol error rate", true),
                curves);
    }

    /** The RMSE of each estimator over one to three upchirps. */
    Figure estimatorErrors() {
        double[] snrs = steps(-14, 0, 1);
        double[][] moments =
                runs.sum(SF, 2 * MAX_UPCHIRPS * Estimator.values().length, snrs.length, (air, random, sums) -> {
                    air.send(new int[0]);
                    double sto = random.nextDouble(CHIPS);
                    double cfo = random.nextDouble(-0.5, 0.5);
                    for (int point = 0; point < snrs.length; point++) {
                        air.setSnr(snrs[point]);
                        air.setOffsets(0, sto);
                        estimateSto(air, sums, point);
                        air.setOffsets(cfo, sto);
                        for (int upchirps = 2; upchirps <= MAX_UPCHIRPS; upchirps++) {
                            double error = Preamble.fractionalCfo(air, upchirps) - cfo;
                            count(sums, row(Estimator.CFO, upchirps), point, error);
                        }
                    }
                });
        List<Curve> curves = new ArrayList<>();
        for (Estimator estimator : Estimator.values()) {
            for (int upchirps = 1; upchirps <= MAX_UPCHIRPS; upchirps++) {
                int row = row(estimator, upchirps);
                if (estimator.shownFor(upchirps)) {
                    curves.add(new Curve(
                            estimator.label(upchirps),
                            row / (2 * MAX_UPCHIRPS),
                            BY_UPCHIRPS.get(upchirps - 1),
                            MonteCarlo.points(snrs, point -> rmse(moments[row][point], moments[row + 1][point]))));
                }
            }
        }
        return new Figure(
                "Error of the fractional estimators, SF8", Axis.SNR, new Axis("rmse", "RMSE (bins)", true), curves);
    }

    /** The new estimator is told the integer STO, as in the paper. The other must find its peak. */
    private static void estimateSto(NoisyFrame air, double[][] sums, int point) {
        double sto = air.stoChips();
        int whole = (int) Math.rint(sto);
        Signal sum = Signal.zeros(CHIPS);
        float[] magnitudes = new float[CHIPS];
        for (int upchirps = 1; upchirps <= MAX_UPCHIRPS; upchirps++) {
            air.demodulate(upchirps, 0, 0, false);
            air.accumulate(sum);
            count(sums, row(Estimator.STO, upchirps), point, Preamble.fractionalSto(sum, whole, whole) - sto);
            count(
                    sums,
                    row(Estimator.PRINTED_SIGNS, upchirps),
                    point,
                    Preamble.fractionalSto(sum, whole, -whole) - sto);
            Signal spectrum = air.spectrum();
            int peak = 0;
            for (int bin = 0; bin < CHIPS; bin++) {
                magnitudes[bin] += (float) Math.sqrt(spectrum.power(bin));
                peak = magnitudes[bin] > magnitudes[peak] ? bin : peak;
            }
            double fraction = Preamble.fractionFromMagnitudes(
                    magnitudes[(peak + CHIPS - 1) % CHIPS], magnitudes[peak], magnitudes[(peak + 1) % CHIPS]);
            count(sums, row(Estimator.MAGNITUDES, upchirps), point, fraction - sto);
        }
    }

    @SuppressWarnings("EnumOrdinal") // The rows live only as long as one run.
    private static int row(Estimator estimator, int upchirps) {
        return 2 * (estimator.ordinal() * MAX_UPCHIRPS + upchirps - 1);
    }

    /** A whole bin of error belongs to the integer offset, so only the fraction counts. */
    private static void count(double[][] sums, int row, int point, double error) {
        double fraction = error - Math.rint(error);
        double square = fraction * fraction;
        sums[row][point] += square;
        sums[row + 1][point] += square * square;
    }

    private Estimate rmse(double squares, double fourthPowers) {
        double mean = squares / runs.trials();
        double standardError = Math.sqrt((fourthPowers / runs.trials() - mean * mean) / runs.trials());
        return Estimate.normal(Math.sqrt(mean), standardError / (2 * Math.sqrt(mean)));
    }
}
