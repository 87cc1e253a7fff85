package org.chirpgate.internal.rehearsal;

import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.chirpgate.internal.simulate.Transmission;

/** Matches uplinks with the frames of a scene that repeats, in memory that does not grow. Safe on any thread. */
final class Scorer {
    private final Map<String, Transmission> byPayload = new HashMap<>();
    private final Map<String, Long> lastLaps = new HashMap<>();
    private final double lapSeconds;

    /** The last {@code tmst}, with its wraps counted in. */
    private long micros;

    private long received;
    private long wrong;
    private long backwards;
    private double worstMicros;

    Scorer(List<Transmission> frames, double lapSeconds) {
        this.lapSeconds = lapSeconds;
        frames.forEach(frame -> byPayload.put(Base64.getEncoder().encodeToString(frame.payload()), frame));
    }

    synchronized void add(Rxpk uplink) {
        int step = (int) (uplink.tmst() - micros);
        micros += step;
        backwards += step < 0 ? 1 : 0;
        Transmission frame = byPayload.get(uplink.data());
        if (frame == null
                || uplink.tmst() >>> Integer.SIZE != 0
                || frame.freqHz() != uplink.freqHz()
                || !uplink.dataRate().equals("SF" + frame.sf() + "BW" + Math.round(frame.bandwidthHz() / 1e3))) {
            wrong++;
            return;
        }
        double sinceFirstSeconds = micros * 1e-6 - frame.endSeconds();
        long lap = Math.round(sinceFirstSeconds / lapSeconds);
        if (lap <= lastLaps.getOrDefault(uplink.data(), -1L)) {
            wrong++;
            return;
        }
        lastLaps.put(uplink.data(), lap);
        received++;
        worstMicros = Math.max(worstMicros, Math.abs(sinceFirstSeconds - lap * lapSeconds) * 1e6);
    }

    synchronized Score score(long laps) {
        return new Score(laps * byPayload.size(), received, wrong, backwards, micros >> Integer.SIZE, worstMicros);
    }
}
