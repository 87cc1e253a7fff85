package org.chirpgate.internal.lora.modulate;

import org.chirpgate.internal.kernels.Chirp;
import org.chirpgate.internal.lora.phy.Framing;

/** The phase of a frame, which is continuous from its first chip to its last as it is on real chips. */
public final class Modulator {
    private final FrameLayout layout;
    private final int chips;
    private final int[] dataShifts;
    private final double downchirpStart;
    private final double dataStart;
    private final double dataPhase;

    public Modulator(FrameLayout layout, byte[] payload) {
        this.layout = layout;
        Framing framing = layout.code().framing();
        chips = framing.chips();

        int late = layout.lateGrid() ? 1 : 0;
        int[] data = layout.code().encode(payload);
        dataShifts = new int[framing.fillerSymbols() + data.length];
        System.arraycopy(data, 0, dataShifts, framing.fillerSymbols(), data.length);
        for (int i = 0; i < dataShifts.length; i++) {
            dataShifts[i] = (dataShifts[i] + late) % chips;
        }
        downchirpStart = layout.downchirpStartChips();
        dataStart = layout.dataStartChips();
        dataPhase = -Chirp.phase(chips, 0, (framing.downchirpChips() + late) % chips);
    }

    /** Returns the phase in cycles, {@code t} chips after the frame's start. */
    public double phase(double t) {
        return layout.inverted() ? -uprightPhase(t) : uprightPhase(t);
    }

    private double uprightPhase(double t) {
        if (t >= dataStart) {
            int symbol = Math.min((int) ((t - dataStart) / chips), dataShifts.length - 1);
            return dataPhase + Chirp.phase(chips, dataShifts[symbol], t - dataStart - (double) symbol * chips);
        }
        int symbol = (int) (t / chips);
        double within = t - (double) symbol * chips;
        if (t >= downchirpStart) {
            return -Chirp.phase(chips, 0, within);
        }
        int sync = symbol - layout.preambleSymbols();
        return Chirp.phase(chips, sync < 0 ? 0 : syncShift(sync), within);
    }

    private int syncShift(int symbol) {
        int nibble = (layout.syncWord() >> (4 - 4 * symbol)) & 15;
        return Math.floorMod((layout.signedSync() && nibble >= 8 ? nibble - 16 : nibble) * Framing.SYNC_STEP, chips);
    }
}
