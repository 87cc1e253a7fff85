package org.chirpgate.internal.bench.report;

import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * One line of a figure.
 *
 * @param colour curves with the same number are drawn in the same colour
 * @param points by rising x
 */
public record Curve(String name, int colour, Style style, List<Point> points) {
    /** How a line is drawn. */
    public enum Style {
        SOLID,
        DASHED,
        DOTTED,
        /** Wide and pale, for an ideal to compare with. */
        REFERENCE
    }

    /** One measurement. */
    public record Point(double x, Estimate y) {}

    /** Returns the measurement at an x that the curve has. */
    public Estimate at(double x) {
        return points.stream()
                .filter(point -> Math.abs(point.x() - x) < 1e-9)
                .findFirst()
                .orElseThrow()
                .y();
    }

    /** Returns the x at which an error rate last falls through a level, interpolating its logarithm. */
    public Estimate crossing(double level) {
        return crossing(points, level);
    }

    /** Returns the same for any points by rising x. */
    public static Estimate crossing(List<Point> points, double level) {
        return new Estimate(
                crossing(points, level, Estimate::value),
                crossing(points, level, Estimate::low),
                crossing(points, level, Estimate::high));
    }

    private static double crossing(List<Point> points, double level, ToDoubleFunction<Estimate> part) {
        int above = points.size() - 1;
        while (above >= 0 && part.applyAsDouble(points.get(above).y()) <= level) {
            above--;
        }
        if (above < 0 || above == points.size() - 1) {
            return Double.NaN;
        }
        Point left = points.get(above);
        Point right = points.get(above + 1);
        double from = part.applyAsDouble(left.y());
        // No events have no logarithm. An eighth of their interval's upper end is about half an event.
        double to = part.applyAsDouble(right.y());
        to = to > 0 ? to : Math.min(level, right.y().high() / 8);
        double share = Math.log(level / from) / Math.log(to / from);
        return left.x() + share * (right.x() - left.x());
    }
}
