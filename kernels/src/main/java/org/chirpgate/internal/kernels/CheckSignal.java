package org.chirpgate.internal.kernels;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A made-up signal for checking a front end: noise, and endless preambles at the SFs of its channels. */
final class CheckSignal {
    private static final double NOISE = 0.05;

    /** Each costs time on every sample. This is twice the number of SFs; the other channels get noise alone. */
    private static final int MAX_PREAMBLES = 16;

    /** One turn of the unit circle. Its rounding lies 55 dB down, and is the same for both sides of a comparison. */
    private static final int STEPS = 1 << 10;

    private static final Signal CIRCLE = Signal.polar(STEPS, 1, step -> (double) step / STEPS);

    private record Preamble(ChannelPlan channel, int sf) {}

    private final BankPlan bank;
    private final List<Preamble> preambles;

    CheckSignal(BankPlan bank) {
        this.bank = bank;
        List<ChannelPlan> channels = bank.channels().stream()
                .filter(channel -> !channel.spreadingFactors().isEmpty())
                .toList();
        List<Preamble> all = new ArrayList<>();
        channels.forEach(channel -> channel.spreadingFactors().forEach(sf -> all.add(new Preamble(channel, sf))));
        preambles = all.size() <= MAX_PREAMBLES
                ? all
                : IntStream.range(0, MAX_PREAMBLES)
                        .mapToObj(i -> {
                            ChannelPlan channel = channels.get(i * (channels.size() - 1) / (MAX_PREAMBLES - 1));
                            List<Integer> sfs = channel.spreadingFactors();
                            return new Preamble(channel, sfs.get(i % sfs.size()));
                        })
                        .distinct()
                        .toList();
    }

    /** Fills a segment with its part of the signal. */
    void fill(Segment segment, long firstBlock, int blocks) {
        segment.set(new byte[bank.bytesFor(blocks)], firstBlock, blocks, 1);
        if (blocks == 0) {
            return;
        }
        long first = bank.firstSample(firstBlock);
        int samples = segment.byteEnd(firstBlock + blocks - 1) / bank.encoding().bytesPerSample();
        float[] iq = new float[2 * samples];
        preambles.forEach(preamble -> add(preamble, first, iq));
        double amplitude = 0.2 / Math.sqrt(Math.max(1, preambles.size()));
        ByteBuffer out = ByteBuffer.wrap(segment.bytes()).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < samples; i++) {
            // Seeded by its place, as a sample that two batches share must be the same in both.
            SplittableRandom noise = new SplittableRandom(first + i);
            put(out, amplitude * iq[2 * i] + NOISE * noise.nextGaussian());
            put(out, amplitude * iq[2 * i + 1] + NOISE * noise.nextGaussian());
        }
    }

    private void add(Preamble preamble, long first, float[] iq) {
        ChannelPlan channel = preamble.channel();
        int chips = 1 << preamble.sf();
        double symbolsPerSample = channel.bandwidthHz() / bank.rateHz() / chips;
        // An offset of whole chips keeps the peak on one bin, so rounding cannot move it.
        double offset = 67.0 * preamble.sf() / chips;
        double carrier = bank.centerBin(channel) / bank.period();
        double sweep = (channel.inverted() ? -0.5 : 0.5) * chips;
        for (int i = 0; i < iq.length; i += 2) {
            long n = first + i / 2;
            double symbols = n * symbolsPerSample + offset;
            double within = symbols - Math.floor(symbols);
            // Chirp.phase with no shift, without its divisions.
            int step = (int) (long) Math.floor((sweep * within * (within - 1) + carrier * n) * STEPS) & (STEPS - 1);
            iq[i] += CIRCLE.re()[step];
            iq[i + 1] += CIRCLE.im()[step];
        }
    }

    private void put(ByteBuffer out, double value) {
        Encoding encoding = bank.encoding();
        double scaled = Math.clamp(value, -0.99, 0.99) * encoding.fullScale() + encoding.zero();
        switch (encoding) {
            case U8, S8 -> out.put((byte) Math.round(scaled));
            case S16 -> out.putShort((short) Math.round(scaled));
            case F32 -> out.putFloat((float) scaled);
        }
    }
}
