package org.chirpgate.internal.fsk.demodulate;

import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.kernels.Signal;

/**
 * A channel's samples, less the spike at the radio's centre. The notches of LoRa's channels would not do: they are wide
 * enough to spoil bits, and would take FSK's two tones, which hold half its power, for carriers.
 */
final class FskSamples {
    /** In cycles a sample. The channel's filter stops everything further out. */
    private static final double REACH = 7.0 / 16;

    /** The spike is averaged over about 64 blocks, a quarter of a second, which adds no noise to speak of. */
    private static final double MEMORY = 1 - 1.0 / 64;

    private final ChannelHistory history;
    private final double spikeCycles;
    private final Signal block;
    private double sumRe;
    private double sumIm;
    private double weights;

    FskSamples(ChannelHistory history) {
        this.history = history;
        spikeCycles = history.radioCenterHz() / (2 * history.bandwidthHz());
        block = Signal.zeros(2 * history.blockChips());
    }

    /** Returns whether the radio's centre lies among the samples. */
    boolean holdSpike() {
        return Math.abs(spikeCycles) < REACH;
    }

    /** Measures the spike in the newest block. One with a frame in it counts for less. */
    void measureSpike() {
        long first = 2 * history.now() - block.length();
        history.read(first, block.length(), block);
        double weight = history.blockPower() > history.noisePower() ? history.noisePower() / history.blockPower() : 1;
        Oscillator spike = spikeAt(first);
        double re = 0;
        double im = 0;
        for (int i = 0; i < block.length(); i++, spike.step()) {
            re += spike.mixRe(block, i);
            im += spike.mixIm(block, i);
        }
        sumRe = MEMORY * sumRe + weight * re / block.length();
        sumIm = MEMORY * sumIm + weight * im / block.length();
        weights = MEMORY * weights + weight;
    }

    /** Copies samples to the start of {@code out}. */
    void read(long first, int count, Signal out) {
        history.read(first, count, out);
        if (weights > 0) {
            double re = sumRe / weights;
            double im = sumIm / weights;
            Oscillator spike = spikeAt(first);
            for (int i = 0; i < count; i++, spike.step()) {
                out.re()[i] -= (float) (re * spike.re() - im * spike.im());
                out.im()[i] -= (float) (re * spike.im() + im * spike.re());
            }
        }
    }

    private Oscillator spikeAt(long sample) {
        return new Oscillator(2 * Math.PI * (spikeCycles * sample % 1), 2 * Math.PI * spikeCycles);
    }
}
