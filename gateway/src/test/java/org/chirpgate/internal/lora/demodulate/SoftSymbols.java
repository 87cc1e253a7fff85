package org.chirpgate.internal.lora.demodulate;

import java.util.Arrays;
import org.chirpgate.internal.kernels.Windows;
import org.chirpgate.internal.lora.phy.BlockCode;
import org.chirpgate.internal.lora.sync.Spectra;

/** Makes soft symbols for the tests of the decoder. */
public final class SoftSymbols {
    private SoftSymbols() {}

    /** Returns the first block of some spectra, for a steady sender whose phase is not known. */
    public static SoftSymbol[] of(Spectra spectra, BlockCode code, double amplitude) {
        Windows windows = spectra.read(code.symbols());
        SoftSymbol[] symbols = new SoftSymbol[code.symbols()];
        Arrays.setAll(
                symbols,
                i -> new SoftSymbol(
                        windows,
                        i,
                        code.spacing(),
                        Spectra.likelihood(windows, i, amplitude, false),
                        PhaseModel.UNKNOWN));
        return symbols;
    }
}
