package org.chirpgate.internal.kernels;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.SplittableRandom;

/** A made-up signal for checking kernels: noise, and on each channel an endless preamble at each of its SFs. */
final class Probe {
    private static final double NOISE = 0.05;

    private final BankPlan bank;
    private final double amplitude;

    Probe(BankPlan bank) {
        this.bank = bank;
        int chirps = bank.channels().stream()
                .mapToInt(channel -> channel.spreadingFactors().size())
                .sum();
        amplitude = 0.2 / Math.sqrt(chirps);
    }

    /** Fills a segment with its part of the signal. */
    void fill(Segment segment, long firstBlock, int blocks) {
        segment.set(new byte[bank.bytesFor(blocks)], firstBlock, blocks, 1);
        if (blocks == 0) {
            return;
        }
        ByteBuffer out = ByteBuffer.wrap(segment.bytes()).order(ByteOrder.LITTLE_ENDIAN);
        for (long n = bank.firstSample(firstBlock); out.position() < segment.byteEnd(firstBlock + blocks - 1); n++) {
            SplittableRandom noise = new SplittableRandom(n);
            double re = NOISE * noise.nextGaussian();
            double im = NOISE * noise.nextGaussian();
            double seconds = n / bank.rateHz();
            for (ChannelPlan channel : bank.channels()) {
                for (int sf : channel.spreadingFactors()) {
                    // An offset of whole chips keeps the peak on one bin, so rounding cannot move it.
                    double t = (seconds * channel.bandwidthHz() + 67 * sf) % (1 << sf);
                    double cycles = (channel.inverted() ? -1 : 1) * Chirp.phase(1 << sf, 0, t)
                            + bank.centerBin(channel) * bank.binHz() * seconds;
                    double radians = 2 * Math.PI * (cycles - Math.rint(cycles));
                    re += amplitude * Math.cos(radians);
                    im += amplitude * Math.sin(radians);
                }
            }
            put(out, re);
            put(out, im);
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
