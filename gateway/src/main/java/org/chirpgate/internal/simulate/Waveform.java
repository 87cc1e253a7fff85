package org.chirpgate.internal.simulate;

import org.chirpgate.internal.kernels.Chirp;
import org.chirpgate.internal.lora.phy.Framing;

/** The phase of a frame, which is continuous from its first chip to its last as it is on real chips. */
public final class Waveform {
    private final Transmission frame;
    private final int chips;

    private final int[] dataShifts;
    private final double downchirpStart;
    private final double dataStart;
    private final double dataPhase;
    private final double carrierHz;

    /** Prepares a frame as a radio tuned to {@code centerHz} sees it. */
    public Waveform(Transmission frame, double centerHz) {
        this.frame = frame;
        Framing framing = frame.code().framing();
        chips = framing.chips();

        int late = frame.lateGrid() ? 1 : 0;
        int[] data = frame.code().encode(frame.payload());
        dataShifts = new int[framing.fillerSymbols() + data.length];
        System.arraycopy(data, 0, dataShifts, framing.fillerSymbols(), data.length);
        for (int i = 0; i < dataShifts.length; i++) {
            dataShifts[i] = (dataShifts[i] + late) % chips;
        }
        downchirpStart = (double) (frame.preambleSymbols() + Framing.SYNC_SYMBOLS) * chips;
        dataStart = downchirpStart + framing.downchirpChips() + late;
        dataPhase = -Chirp.phase(chips, 0, (framing.downchirpChips() + late) % chips);
        carrierHz = frame.freqHz() - centerHz + frame.carrierOffsetHz();
    }

    /** Returns the phase in cycles, {@code seconds} after the frame's start. */
    public double phase(double seconds) {
        double modulation = modulation(Math.max(0, seconds) * frame.chipRateHz());
        return (frame.inverted() ? -modulation : modulation)
                + seconds * (carrierHz + frame.driftHzPerSecond() * seconds / 2);
    }

    private double modulation(double t) {
        if (t >= dataStart) {
            int symbol = Math.min((int) ((t - dataStart) / chips), dataShifts.length - 1);
            return dataPhase + Chirp.phase(chips, dataShifts[symbol], t - dataStart - (double) symbol * chips);
        }
        int symbol = (int) (t / chips);
        double within = t - (double) symbol * chips;
        if (t >= downchirpStart) {
            return -Chirp.phase(chips, 0, within);
        }
        int sync = symbol - frame.preambleSymbols();
        return Chirp.phase(chips, sync < 0 ? 0 : syncShift(sync), within);
    }

    private int syncShift(int symbol) {
        int nibble = (frame.syncWord() >> (4 - 4 * symbol)) & 15;
        return Math.floorMod((frame.signedSync() && nibble >= 8 ? nibble - 16 : nibble) * Framing.SYNC_STEP, chips);
    }
}
