package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Signal;

/**
 * The spectrum of a block whose length is no power of two. The samples go into the middle of a longer FFT, whose bins
 * lie closer than the bank's, and the bins that channels read are interpolated from those. A window undoes beforehand
 * the droop that interpolation brings. That takes one FFT where a chirp-z transform takes two, often larger.
 */
final class Gridding {
    /** The most of the FFT that samples fill. Beyond it the window grows steep enough to raise rounding errors. */
    private static final double MAX_FILL = 0.8;

    /** The first sample lies on a multiple of this, for aligned vectors. */
    private static final int ALIGNMENT = 16;

    /** The FFT's bins are continued this far round both ends, which is more than a group of outputs reads. */
    private static final int WRAP = 64;

    /** Groups share their weights if their places between the FFT's bins agree to one part in this many. */
    private static final double PLACES = 1 << 24;

    /** Where a group's first output lies after its first input, in bins, and whether its weights are negated. */
    private record Place(double bins, boolean negated) {}

    private final BankPlan bank;
    private final int lanes;
    private final int size;

    /** The zeros before the samples. */
    private final int padding;

    /** The FFT's bins in one of the bank's. */
    private final double stretch;

    private final KaiserBessel kernel;
    private final Aligned window;
    private final BandMatrix matrix;

    Gridding(BankPlan bank, int lanes) {
        this.bank = bank;
        this.lanes = lanes;
        size = 2 * Integer.highestOneBit((int) Math.ceil(bank.blockSamples() / MAX_FILL) - 1);
        padding = (size - bank.blockSamples()) / 2 & -ALIGNMENT;
        stretch = size / bank.period();
        kernel = new KaiserBessel(1 - 2.0 * padding / size);
        window = Aligned.zeros(size);
        for (int n = padding; n < padding + bank.blockSamples(); n++) {
            // Negating every second sample moves the centre to the middle.
            double droop = kernel.droop((double) n / size - 0.5);
            window.re()[ORIGIN + n] = (float) ((1 - 2 * (n % 2)) / (droop * bank.period()));
        }
        matrix = matrix();
    }

    int scratchLength() {
        return size + WRAP;
    }

    /** Returns how far into the scratch a block's samples belong. */
    int padding() {
        return padding;
    }

    /** Turns the samples in the scratch into the bank's bins from {@code to} on, and zeros to the next vector's length. */
    void transform(Arithmetic math, long block, Aligned scratch, Signal spectrum, int to) {
        math.fft(size, scratch.signal(), ORIGIN, window, scratch.signal(), ORIGIN);
        wrap(scratch.re());
        wrap(scratch.im());
        math.interpolate(scratch.signal(), ORIGIN + size / 2, matrix, spectrum, to);
        Arrays.fill(spectrum.re(), to + bank.bins(), to + bank.bins() + lanes, 0);
        Arrays.fill(spectrum.im(), to + bank.bins(), to + bank.bins() + lanes, 0);
        // Time now counts from the FFT's middle. The weights' signs hold half a cycle a bin of the turn to the block's
        // start.
        double middle = bank.firstSample(block) - bank.blockTime(block) + size / 2.0 - padding;
        double step = 0.5 - middle / bank.period();
        math.oscillate(step * bank.firstBin(), step, 0, scratch, bank.bins());
        math.multiply(spectrum, to, scratch, spectrum, to, bank.bins());
    }

    private void wrap(float[] bins) {
        System.arraycopy(bins, ORIGIN + size - WRAP, bins, ORIGIN - WRAP, WRAP);
        System.arraycopy(bins, ORIGIN, bins, ORIGIN + size, WRAP);
    }

    /** Its inputs count from the FFT's bin 0, and its outputs from the bank's first. Usual rates have a few places. */
    private BandMatrix matrix() {
        int span = (int) ((lanes - 1) * stretch + kernel.taps() + 2) & -2;
        int[] outputs = bank.channels().stream()
                .flatMapToInt(this::groupsOf)
                .distinct()
                .sorted()
                .map(group -> group * lanes)
                .toArray();
        int[] inputs = new int[outputs.length];
        int[] rows = new int[outputs.length];
        Map<Place, Integer> places = new LinkedHashMap<>();
        for (int group = 0; group < outputs.length; group++) {
            int bin = bank.firstBin() + outputs[group];
            double centre = Math.rint(bin * stretch * PLACES) / PLACES;
            inputs[group] = (int) Math.ceil(centre - kernel.taps() / 2.0);
            Place place = new Place(centre - inputs[group], ((bin + inputs[group]) & 1) == 1);
            rows[group] = places.computeIfAbsent(place, unknown -> ORIGIN + places.size() * span * lanes);
        }
        return new BandMatrix(span, inputs, outputs, rows, weights(places.keySet(), span));
    }

    private IntStream groupsOf(ChannelPlan channel) {
        int centre = bank.centerBin(channel) - bank.firstBin();
        int first = Math.max(0, centre - bank.blockChips(channel));
        int end = Math.min(bank.bins(), centre + bank.blockChips(channel));
        return IntStream.range(first / lanes, Math.ceilDiv(end, lanes));
    }

    /** Signs alternate with the inputs, since the samples lie round the FFT's middle, and with the outputs. */
    private float[] weights(Set<Place> places, int span) {
        float[] weights = Aligned.reals(places.size() * span * lanes);
        int at = ORIGIN;
        for (Place place : places) {
            for (int input = 0; input < span; input++) {
                for (int lane = 0; lane < lanes; lane++) {
                    double weight = kernel.weight(place.bins() + lane * stretch - input);
                    weights[at++] = (float) (place.negated() == ((input + lane) % 2 == 1) ? weight : -weight);
                }
            }
        }
        return weights;
    }
}
