package org.chirpgate.internal.bench.report;

import java.util.Arrays;
import java.util.Locale;

/** A measured value and its 95 % confidence interval. What could not be measured is NaN. */
public record Estimate(double value, double low, double high) {
    /** Standard errors from the middle of a 95 % interval to either end. */
    private static final double Z = 1.959964;

    public static Estimate exact(double value) {
        return new Estimate(value, value, value);
    }

    public static Estimate normal(double value, double standardError) {
        return new Estimate(value, value - Z * standardError, value + Z * standardError);
    }

    /** Returns the mean of many independent values. */
    public static Estimate mean(double[] values) {
        double mean = Arrays.stream(values).average().orElse(Double.NaN);
        double squares = Arrays.stream(values).map(x -> (x - mean) * (x - mean)).sum();
        return normal(mean, Math.sqrt(squares / (values.length - 1) / values.length));
    }

    /** Returns a share with Wilson's interval, which stays meaningful when events are few or none. */
    public static Estimate proportion(double events, double trials) {
        double middle = (events + Z * Z / 2) / (trials + Z * Z);
        double half = Z * Math.sqrt(events * (trials - events) / trials + Z * Z / 4) / (trials + Z * Z);
        return new Estimate(events / trials, events == 0 ? 0 : middle - half, events == trials ? 1 : middle + half);
    }

    /** Returns the difference from an independent estimate. Where both share their noise, the interval is too wide. */
    public Estimate minus(Estimate other) {
        double difference = value - other.value;
        return new Estimate(
                difference,
                difference - Math.hypot(value - low, other.high - other.value),
                difference + Math.hypot(high - value, other.value - other.low));
    }

    /** Returns the ratio to an independent estimate. Both must be positive. */
    public Estimate over(Estimate other) {
        return log().minus(other.log()).exp();
    }

    /** Undoes a logarithm. */
    public Estimate exp() {
        return new Estimate(Math.exp(value), Math.exp(low), Math.exp(high));
    }

    private Estimate log() {
        return new Estimate(Math.log(value), Math.log(low), Math.log(high));
    }

    /** Returns the value and, in brackets, the interval. */
    public String text(int decimals) {
        String number = "%." + decimals + "f";
        return Double.isNaN(value)
                ? "out of range"
                : String.format(Locale.ROOT, number + " (" + number + " to " + number + ")", value, low, high)
                        .replace("NaN", "?");
    }
}
