package org.chirpgate.internal.bench.speed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.chirpgate.internal.bench.report.Curve;
import org.chirpgate.internal.bench.report.Estimate;
import org.chirpgate.internal.bench.report.Table;

/** Turns the speeds that {@link TransformBenchmark} gave into tables and curves. */
final class TransformResults {
    private final Table speeds = new Table("code", "sf", "batch", "msamples_per_s", "plus_minus");
    private final Table ratios = new Table("sf", "vector_over_fftw", "low", "high");
    private final Map<String, List<Curve.Point>> points = new LinkedHashMap<>();

    /** Takes one SF: for each contender, its speed in each round of turns. */
    void add(int sf, List<Contender> contenders, double[][] megasamples) {
        int best = -1;
        int vector = -1;
        for (int i = 0; i < contenders.size(); i++) {
            Contender contender = contenders.get(i);
            Estimate speed = Estimate.mean(megasamples[i]);
            if (contender.code().equals(Contender.FFTW)) {
                best = best < 0
                                || speed.value()
                                        > Estimate.mean(megasamples[best]).value()
                        ? i
                        : best;
            } else if (contender.code().equals(Contender.FFTW_ALONE)
                    && contender.batch() != contenders.get(best).batch()) {
                continue;
            } else {
                draw(contender.code(), sf, speed);
            }
            vector = contender.code().equals(Contender.VECTOR) ? i : vector;
            speeds.add(contender.code(), sf, contender.batch(), speed.value(), speed.high() - speed.value());
        }
        if (best >= 0) {
            draw("FFTW, best batch", sf, Estimate.mean(megasamples[best]));
            Estimate ratio = pairedRatio(megasamples[vector], megasamples[best]);
            ratios.add(sf, ratio.value(), ratio.low(), ratio.high());
        }
    }

    /** Returns the geometric mean of the ratios within each round. */
    static Estimate pairedRatio(double[] over, double[] under) {
        double[] logs = new double[over.length];
        Arrays.setAll(logs, round -> Math.log(over[round] / under[round]));
        return Estimate.mean(logs).exp();
    }

    Table speeds() {
        return speeds;
    }

    Table ratios() {
        return ratios;
    }

    List<Curve> curves() {
        List<Curve> curves = new ArrayList<>();
        points.forEach((code, line) -> curves.add(new Curve(code, curves.size(), Curve.Style.SOLID, line)));
        return curves;
    }

    private void draw(String code, int sf, Estimate speed) {
        points.computeIfAbsent(code, key -> new ArrayList<>()).add(new Curve.Point(sf, speed));
    }
}
