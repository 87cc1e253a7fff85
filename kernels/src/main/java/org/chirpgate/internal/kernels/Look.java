package org.chirpgate.internal.kernels;

/**
 * A {@link Search} through a stretch of a channel's ring, as subtractions have left it. Window {@code w} is the one of
 * {@link Windows} that starts at chip {@code w N} with no carrier. Windows before the first have no votes.
 *
 * @param firstWindow not negative
 * @param windows at least one, and together no longer than the channel's history
 */
public record Look(int sf, long firstWindow, int windows) {
    /** Returns the ring sample at which a window begins, counting windows from the first. */
    public long firstSample(int window) {
        return (firstWindow + window) << (sf + 1);
    }
}
