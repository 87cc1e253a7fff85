package org.chirpgate.internal.crystal;

import java.util.ArrayDeque;
import java.util.Deque;
import org.chirpgate.AnyPacket;
import org.chirpgate.Packet;
import org.chirpgate.internal.text.Decimals;

/**
 * Estimates the error of a radio's crystal from the carriers that it hears. An error is positive if the crystal runs
 * fast, as for {@code rtl_sdr -p}; signals then seem lower than they are.
 */
public final class Crystal {
    public static final int MAX_PPM = 1000;

    /** Below this a channel's frequency is an offset from a centre that is not known. */
    private static final double LOWEST_CARRIER_HZ = 100e6;

    private static final int MAX_CARRIERS = 64;
    private static final int MIN_CARRIERS = 5;

    /** Most senders are within this of their channel, so a smaller error may be theirs. It costs no packet either. */
    private static final double SENDERS_PPM = 10;

    /** Senders' crystals are within 20 ppm, and a few more for heat and age. */
    private static final double WORST_SENDER_PPM = 25;

    private final Deque<Double> errorsPpm = new ArrayDeque<>();

    /** Returns the true value of a rate or a frequency that was made from a crystal with this error. */
    public static double actualHz(double nominalHz, double ppm) {
        return nominalHz + nominalHz * ppm * 1e-6;
    }

    /** Takes the offset of a packet that has a good CRC. */
    public void add(AnyPacket packet) {
        if (packet.crc() == Packet.Crc.OK) {
            add((double) packet.channel().freqHz(), packet.cfoHz());
        }
    }

    public void add(double channelHz, double offsetHz) {
        if (channelHz >= LOWEST_CARRIER_HZ) {
            errorsPpm.addLast(-1e6 * offsetHz / channelHz);
            if (errorsPpm.size() > MAX_CARRIERS) {
                errorsPpm.removeFirst();
            }
        }
    }

    /** Returns the mean of the latest carriers' errors, or NaN if there is none. */
    public double errorPpm() {
        return errorsPpm.stream().mapToDouble(error -> error).average().orElse(Double.NaN);
    }

    /** Returns whether the error is too large to be the senders' or chance, by two standard errors. */
    public boolean isOff() {
        int count = errorsPpm.size();
        if (count < MIN_CARRIERS) {
            return false;
        }
        double mean = errorPpm();
        double squares = errorsPpm.stream()
                .mapToDouble(error -> (error - mean) * (error - mean))
                .sum();
        return Math.abs(mean) > SENDERS_PPM + 2 * Math.sqrt(squares / (count - 1) / count);
    }

    /** Returns whether the error is larger than any one sender's should be, however few carriers show it. */
    public boolean isFarOff() {
        return Math.abs(errorPpm()) > WORST_SENDER_PPM;
    }

    /** Says what to give in place of the correction that the carriers were heard with. */
    public String advice(double givenPpm) {
        double error = errorPpm();
        return "carriers lie " + Decimals.fixed(Math.abs(error), 0) + " ppm " + (error > 0 ? "below" : "above")
                + " their channels: if that is the radio's crystal, use --ppm " + Math.round(givenPpm + error);
    }
}
