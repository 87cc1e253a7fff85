package org.chirpgate.internal.rehearsal;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.chirpgate.Channel;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.region.Region;
import org.chirpgate.internal.simulate.Air;
import org.chirpgate.internal.simulate.Traffic;
import org.chirpgate.internal.simulate.Transmission;

/** Five seconds of EU868 traffic as an RTL-SDR gives them. It is rendered once, and played in laps. */
record LoopedAir(List<Transmission> frames, ByteBuffer samples) {
    static final double RATE_HZ = 2e6;
    static final double CENTER_HZ = 867.8e6;
    static final Region REGION = Region.named("EU868");

    /** Not a round number, so that each lap meets the receiver's blocks and windows differently. */
    static final int LAP_SAMPLES = 10_000_019;

    static final double LAP_SECONDS = LAP_SAMPLES / RATE_HZ;

    static final double NOISE_RMS = 0.06;

    private static final double FRAMES_PER_SECOND = 12;
    private static final double GUARD_SECONDS = 0.01;
    private static final int JOIN_CHANNELS = 3;
    private static final long SEED = 1;

    /** Frames overlap across channels but not within one, so a receiver that works gets every one. */
    static LoopedAir render() {
        List<Channel> channels = REGION.channels().stream()
                .filter(channel -> channel.bandwidthHz() == 125e3)
                .toList();
        List<Transmission> frames = new ArrayList<>();
        for (Transmission frame : Traffic.poisson(channels, LAP_SECONDS, FRAMES_PER_SECOND, SEED)) {
            if (frames.stream()
                    .noneMatch(earlier -> earlier.freqHz() == frame.freqHz()
                            && earlier.endSeconds() + GUARD_SECONDS > frame.startSeconds())) {
                frames.add(frame);
            }
        }
        return new LoopedAir(
                frames, new Air(RATE_HZ, CENTER_HZ, NOISE_RMS, frames, SEED).next(LAP_SAMPLES, SampleFormat.CU8));
    }

    /** Places a frame at the first time, from a given one on, at which one of the join channels is free for it. */
    Transmission inFirstLull(Transmission.Builder frame, double fromSeconds) {
        for (int step = 0; ; step++) {
            Channel channel = REGION.channels().get(step % JOIN_CHANNELS);
            Transmission placed = frame.channel(channel.freqHz(), channel.bandwidthHz())
                    .startSeconds(fromSeconds + step * GUARD_SECONDS)
                    .build();
            double start = placed.startSeconds() % LAP_SECONDS;
            double end = start + placed.endSeconds() - placed.startSeconds();
            if (end < LAP_SECONDS
                    && frames.stream()
                            .noneMatch(other -> other.freqHz() == placed.freqHz()
                                    && other.startSeconds() < end + GUARD_SECONDS
                                    && start < other.endSeconds() + GUARD_SECONDS)) {
                return placed;
            }
        }
    }
}
