package org.chirpgate;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One LoRa channel to listen on. Start from {@link #of} and change what differs.
 *
 * @param freqHz the nominal centre
 * @param bandwidthHz a LoRa bandwidth; rounded names such as 7800 or 41700 become the exact value. The SX128x's,
 *     from 203.125 to 1625 kHz, are untried on real chips
 * @param spreadingFactors drawn from 5 to 12; kept in rising order
 * @param inverted whether frames have inverted IQ, as LoRaWAN downlinks do
 * @param ldro whether frames use low-data-rate optimisation
 * @param implicitHeader what frames without a header hold, or null where frames have one
 */
public record Channel(
        long freqHz,
        double bandwidthHz,
        List<Integer> spreadingFactors,
        boolean inverted,
        Ldro ldro,
        @Nullable ImplicitHeader implicitHeader)
        implements AnyChannel {

    /** Those below 1 GHz, and then the SX128x's for 2.4 GHz. */
    private static final double[] BANDWIDTHS_HZ = {
        500e3,
        250e3,
        125e3,
        62.5e3,
        500e3 / 12,
        31.25e3,
        500e3 / 24,
        15.625e3,
        500e3 / 48,
        7812.5,
        203.125e3,
        406.25e3,
        812.5e3,
        1625e3
    };

    /** Low-data-rate optimisation, which the header does not signal. */
    public enum Ldro {
        /** Worked out for each frame. */
        AUTO,
        ON,
        OFF
    }

    /**
     * What both ends agree on when frames carry no header.
     *
     * @param length payload bytes, 0 to 255
     * @param codingRate 5 to 8, for 4/5 to 4/8
     * @param crc whether a CRC follows the payload
     * @param sx127x whether SF6 is framed as the SX127x does it rather than as the SX126x does
     */
    public record ImplicitHeader(int length, int codingRate, boolean crc, boolean sx127x) {
        /** Checks the ranges. */
        public ImplicitHeader {
            if (length < 0 || length > 255) {
                throw new IllegalArgumentException("payload length " + length + " is not from 0 to 255");
            }
            if (codingRate < 5 || codingRate > 8) {
                throw new IllegalArgumentException("coding rate 4/" + codingRate + " is not from 4/5 to 4/8");
            }
        }
    }

    /** Checks the arguments, and names the bad one in an {@link IllegalArgumentException}. */
    public Channel {
        Objects.requireNonNull(ldro, "ldro");
        bandwidthHz = exactBandwidth(bandwidthHz);
        spreadingFactors = spreadingFactors.stream().distinct().sorted().toList();
        if (spreadingFactors.isEmpty() || spreadingFactors.getFirst() < 5 || spreadingFactors.getLast() > 12) {
            throw new IllegalArgumentException(
                    "spreading factors " + spreadingFactors + " are not usable: give one or more from 5 to 12");
        }
    }

    /** Returns a channel for SF7 to SF12, with explicit headers and normal IQ. */
    public static Channel of(long freqHz, double bandwidthHz) {
        return new Channel(freqHz, bandwidthHz, List.of(7, 8, 9, 10, 11, 12), false, Ldro.AUTO, null);
    }

    /** Returns a copy that listens to the spreading factors from {@code min} to {@code max}. */
    public Channel withSpreadingFactors(int min, int max) {
        return withSpreadingFactors(
                IntStream.rangeClosed(min, max).limit(9).boxed().toList());
    }

    /** Returns a copy that listens to these spreading factors. */
    public Channel withSpreadingFactors(List<Integer> factors) {
        return new Channel(freqHz, bandwidthHz, factors, inverted, ldro, implicitHeader);
    }

    /** Returns a copy for inverted or normal IQ. */
    public Channel withInverted(boolean value) {
        return new Channel(freqHz, bandwidthHz, spreadingFactors, value, ldro, implicitHeader);
    }

    /** Returns a copy with this low-data-rate setting. */
    public Channel withLdro(Ldro value) {
        return new Channel(freqHz, bandwidthHz, spreadingFactors, inverted, value, implicitHeader);
    }

    /** Returns a copy for frames without a header or, given null, with one. */
    public Channel withImplicitHeader(@Nullable ImplicitHeader header) {
        return new Channel(freqHz, bandwidthHz, spreadingFactors, inverted, ldro, header);
    }

    /** Returns whether the whole channel lies in the band of a radio. */
    @Override
    public boolean fitsIn(double sampleRateHz, double centerHz) {
        return AnyChannel.super.fitsIn(sampleRateHz, centerHz);
    }

    private static double exactBandwidth(double hz) {
        for (double exact : BANDWIDTHS_HZ) {
            if (Math.abs(hz / exact - 1) < 0.005) {
                return exact;
            }
        }
        throw new IllegalArgumentException(String.format(
                Locale.ROOT,
                "%.0f Hz is not a LoRa bandwidth: use 7.8k, 10.4k, 15.6k, 20.8k, 31.25k, 41.7k, 62.5k, 125k, 250k"
                        + " or 500k, or the SX128x's 203.125k, 406.25k, 812.5k or 1625k",
                hz));
    }
}
