package org.chirpgate.internal.simulate;

import java.util.SplittableRandom;

/** The samples of an {@link Interferer}. */
final class BurstEmitter implements Emitter {
    private final Interferer burst;
    private final double rateHz;
    private final double centerHz;
    private final double amplitude;
    private final SplittableRandom random;

    // The state of FSK.
    private double cycles;
    private long bit = Long.MIN_VALUE;
    private boolean high;

    BurstEmitter(Interferer burst, double rateHz, double centerHz, double noiseRms, SplittableRandom random) {
        this.burst = burst;
        this.rateHz = rateHz;
        this.centerHz = centerHz;
        this.random = random;
        amplitude = noiseRms * burst.overNoise(rateHz);
        cycles = random.nextDouble();
    }

    @Override
    public double startSeconds() {
        return burst.startSeconds();
    }

    @Override
    public double endSeconds() {
        return burst.startSeconds() + burst.seconds();
    }

    @Override
    public void add(long first, long end, float[] iq, int at) {
        if (burst instanceof Interferer.Fsk fsk) {
            addFsk(fsk, first, end, iq, at);
            return;
        }
        double deviation = amplitude / Math.sqrt(2);
        for (int i = 0; i < 2 * (end - first); i++) {
            iq[at + i] += (float) (deviation * random.nextGaussian());
        }
    }

    private void addFsk(Interferer.Fsk fsk, long first, long end, float[] iq, int at) {
        for (long n = first; n < end; n++) {
            long now = (long) ((n / rateHz - fsk.startSeconds()) * fsk.bitRate());
            if (now != bit) {
                bit = now;
                high = random.nextBoolean();
            }
            Phasor.add((float) amplitude, 0, cycles, iq, at + 2 * (int) (n - first));
            cycles += (fsk.freqHz() - centerHz + (high ? fsk.deviationHz() : -fsk.deviationHz())) / rateHz;
        }
    }
}
