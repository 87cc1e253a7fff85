package org.chirpgate.internal.bench.speed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
        List<Estimate> means = Arrays.stream(megasamples).map(Estimate::mean).toList();
        int best = rowsOf(contenders, Contender.FFTW)
                .max(Comparator.comparingDouble(row -> means.get(row).value()))
                .orElse(-1);
        for (int row = 0; row < contenders.size(); row++) {
            Contender contender = contenders.get(row);
            if (contender.code().equals(Contender.FFTW_ALONE)
                    && contender.batch() != contenders.get(best).batch()) {
                continue;
            }
            Estimate speed = means.get(row);
            speeds.add(contender.code(), sf, contender.batch(), speed.value(), speed.high() - speed.value());
            if (!contender.code().equals(Contender.FFTW)) {
                draw(contender.code(), sf, speed);
            }
        }
        if (best >= 0) {
            draw("FFTW, best batch", sf, means.get(best));
            int vector = rowsOf(contenders, Contender.VECTOR).findFirst().orElseThrow();
            Estimate ratio = pairedRatio(megasamples[vector], megasamples[best]);
            ratios.add(sf, ratio.value(), ratio.low(), ratio.high());
        }
    }

    private static Stream<Integer> rowsOf(List<Contender> contenders, String code) {
        return IntStream.range(0, contenders.size())
                .filter(row -> contenders.get(row).code().equals(code))
                .boxed();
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
