package org.chirpgate.internal.status;

import java.util.ArrayList;
import java.util.List;

/** How hard the receiver has worked lately, from a reading each second. For one thread. */
final class Load {
    private static final int KEPT = 61;

    /** Readings that count as now. */
    private static final int WINDOW = 5;

    private record Reading(double seconds, double busySeconds, long shedSamples) {}

    private final List<Reading> readings = new ArrayList<>();

    void add(double seconds, GatewayStatus status) {
        if (readings.size() == KEPT) {
            readings.removeFirst();
        }
        long shed = status.radios().stream().mapToLong(RadioStatus::shedSamples).sum();
        readings.add(new Reading(seconds, status.busySeconds(), shed));
    }

    /** Returns the share of the last five seconds in which the receiver was idle. */
    double headroom() {
        return readings.size() < 2 ? 1 : headroom(windowStart(), readings.getLast());
    }

    /** Returns the headroom of each second of the last minute, oldest first. */
    List<Double> history() {
        List<Double> history = new ArrayList<>();
        for (int i = 1; i < readings.size(); i++) {
            history.add(headroom(readings.get(i - 1), readings.get(i)));
        }
        return history;
    }

    /** Returns whether samples were shed in the last five seconds. */
    boolean shedding() {
        return !readings.isEmpty()
                && readings.getLast().shedSamples() > windowStart().shedSamples();
    }

    private Reading windowStart() {
        return readings.get(Math.max(0, readings.size() - 1 - WINDOW));
    }

    private static double headroom(Reading from, Reading to) {
        double seconds = Math.max(to.seconds() - from.seconds(), 1e-9);
        return Math.clamp(1 - (to.busySeconds() - from.busySeconds()) / seconds, 0, 1);
    }
}
