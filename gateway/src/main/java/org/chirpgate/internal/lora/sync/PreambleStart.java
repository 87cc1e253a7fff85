package org.chirpgate.internal.lora.sync;

import java.util.ArrayList;
import java.util.List;
import org.chirpgate.internal.kernels.Windows;

/** Walks back from a lock to where its preamble began, as far as the ring reaches. */
public final class PreambleStart {
    /** Enough to settle the usual preamble of 8 in one call. */
    private static final int FIRST_READ = 4;

    private static final int USUAL_LENGTH = 8;

    /** The log of the odds for LoRaWAN's length against one upchirp more or fewer: 20 to 1. */
    private static final double USUAL_LENGTH_BONUS = 3;

    /** One spoilt upchirp does not end the walk, and the next good one makes up for it. Two in a row do end it. */
    private static final double GIVE_UP = 8;

    private PreambleStart() {}

    /** Returns the upchirps before those that the lock holds, in order of time. */
    public static List<Observation> earlierUpchirps(Lock lock) {
        Tracker tracker = lock.tracker().copy();
        double first = lock.observations().getFirst().position();
        List<Observation> seen = new ArrayList<>();
        double sum = 0;
        double best = 0;
        int length = 0;
        for (int count = FIRST_READ; sum > best - GIVE_UP; count = Windows.CAPACITY) {
            Windows windows = lock.beam().windows(lock.sf(), Observation.REACH);
            double next = first - (seen.size() + 1.0) * tracker.chips();
            for (int w = 0; w < count; w++) {
                tracker.aim(windows, next - (double) w * tracker.chips(), false);
            }
            lock.beam().correlate();
            for (int w = 0; w < count && sum > best - GIVE_UP; w++) {
                Observation upchirp = Observation.of(windows, w, next - (double) w * tracker.chips(), 0);
                seen.add(upchirp);
                sum += FineSync.follow(tracker, upchirp);
                double score = sum + (Lock.MIN_PREAMBLE + seen.size() == USUAL_LENGTH ? USUAL_LENGTH_BONUS : 0);
                if (score > best) {
                    best = score;
                    length = seen.size();
                }
            }
        }
        return seen.subList(0, length).reversed();
    }
}
