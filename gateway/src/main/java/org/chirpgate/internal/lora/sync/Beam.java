package org.chirpgate.internal.lora.sync;

import java.util.List;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.kernels.Windows;

/** A channel's antennas as one, for one frame. The stages after the search read their windows through it. */
public interface Beam {
    /** Returns the history of each antenna. */
    List<ChannelHistory> antennas();

    /** Returns the one list of windows, emptied, of which only the bins within a distance of bin 0 will be read. */
    Windows windows(int sf, int reach);

    /** Returns the one list of windows, emptied, for whole spectra. */
    default Windows windows(int sf) {
        return windows(sf, 1 << sf);
    }

    /** Fills in the spectra of the windows. */
    void correlate();

    /** Fills in the spectra of windows that hold upchirps near bin 0, and returns the beam that points at those. */
    default Beam correlatePreamble() {
        correlate();
        return this;
    }

    /** Does the first part of {@link #correlate}. Each window then needs {@link #combine}, so that it can be steered between. */
    default void transform() {
        correlate();
    }

    /** Fills in the spectrum of one window that has been transformed. */
    default void combine(int window) {}

    /** Turns toward the symbol on a bin of a window, given the probability that it is the frame's. */
    default void steer(int window, int bin, double trust) {}

    /** Returns a beam that can be steered without changing this one. */
    default Beam copy() {
        return this;
    }

    /** Returns the mean gain of the frame on an antenna, against its gain in the beam. */
    default Complex gain(int antenna) {
        return Complex.unit(0);
    }

    /** Returns the power of all else on an antenna, against that in the beam. */
    default double noise(int antenna) {
        return 1;
    }

    /** Returns whether the antennas' gains have changed against each other by more than noise explains. */
    default boolean hasTurned() {
        return false;
    }

    /** Returns the beam from which all of a channel's are made, given its highest SF. */
    static Beam of(List<ChannelHistory> antennas, int maxSf) {
        return antennas.size() == 1
                ? new Single(antennas)
                : new CombinedBeam(antennas, antennas.getFirst().newWindows(1 << maxSf));
    }

    /** One antenna, as it is. */
    record Single(List<ChannelHistory> antennas) implements Beam {
        @Override
        public Windows windows(int sf, int reach) {
            return antennas.getFirst().windows(sf, reach);
        }

        @Override
        public void correlate() {
            antennas.getFirst().correlate();
        }
    }
}
