package org.chirpgate.internal.lora;

import java.util.function.Consumer;

/** Finds the stretches in which a channel is well above its noise, whoever is sending. They can hide preambles. */
final class Bursts {
    /** Under this times the noise, the search loses no more than its margin over the decoder. */
    private static final double LOUD = 2;

    /** A longer stretch is passed on in parts, while the history still holds them: an eighth of the shortest history. */
    private static final int MAX_CHIPS = 1 << 14;

    /**
     * A stretch between two times in chips.
     *
     * @param energy its power above the noise, times its length
     */
    record Burst(long start, long end, double energy) {}

    private final Consumer<Burst> listener;
    private long loudSince;
    private long partStart;
    private long end;
    private double energy;

    Bursts(Consumer<Burst> listener) {
        this.listener = listener;
    }

    /** Takes the power of the next block, which ends at a time. */
    void add(long blockEnd, double power, double noise) {
        boolean loud = power > LOUD * noise;
        if (energy > 0 && (!loud || end - partStart >= MAX_CHIPS)) {
            listener.accept(new Burst(partStart, end, energy));
            partStart = end;
            energy = 0;
        }
        if (loud) {
            energy += (power - noise) * (blockEnd - end);
        } else {
            loudSince = blockEnd;
            partStart = blockEnd;
        }
        end = blockEnd;
    }

    /** Returns whether the channel is loud now, and has been ever since a time. */
    boolean loudSince(double time) {
        return energy > 0 && loudSince <= time;
    }
}
