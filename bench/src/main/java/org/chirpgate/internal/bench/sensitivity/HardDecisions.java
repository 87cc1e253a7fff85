package org.chirpgate.internal.bench.sensitivity;

import java.util.List;
import org.chirpgate.internal.kernels.Chirp;
import org.chirpgate.internal.lora.phy.BlockCode;
import org.chirpgate.internal.lora.phy.FrameCode;
import org.chirpgate.internal.lora.phy.Framing;
import org.chirpgate.internal.simulate.Air;
import org.chirpgate.internal.simulate.Transmission;
import org.jtransforms.fft.FloatFFT_1D;

/**
 * The {@link IdealReceiver} on samples, for air that has no closed form. It is told each frame's timing, carrier and
 * mode, takes the largest bin of each symbol, and corrects what the Hamming code can.
 */
final class HardDecisions {
    /** The shortest codeword that can correct a bit. */
    private static final int CORRECTING_BITS = 7;

    private final int chips;
    private final float[] downchirp;
    private final float[] symbol;
    private final FloatFFT_1D fft;

    HardDecisions(int sf) {
        chips = 1 << sf;
        downchirp = new float[2 * chips];
        symbol = new float[2 * chips];
        fft = new FloatFFT_1D(chips);
        for (int n = 0; n < chips; n++) {
            double angle = -2 * Math.PI * Chirp.phase(chips, 0, n);
            downchirp[2 * n] = (float) Math.cos(angle);
            downchirp[2 * n + 1] = (float) Math.sin(angle);
        }
    }

    /** Returns whether it reads a frame of {@link WeakFrames} through the fades that this seed of the air gives it. */
    boolean reads(Transmission frame, long airSeed) {
        FrameCode code = frame.code();
        Air air = new Air(frame.bandwidthHz(), frame.freqHz(), 1, List.of(inSync(frame)), airSeed);
        Framing framing = code.framing();
        int before = (frame.preambleSymbols() + Framing.SYNC_SYMBOLS + framing.fillerSymbols()) * chips
                + framing.downchirpChips();
        air.next(new float[2 * before], before);
        int[] heard = new int[code.symbols()];
        for (int i = 0; i < heard.length; i++) {
            air.next(symbol, chips);
            heard[i] = largestBin();
        }
        return decodes(code, code.encode(frame.payload()), heard);
    }

    /** Returns the same frame with no offset in time or frequency. */
    static Transmission inSync(Transmission frame) {
        return Transmission.of(frame.sf(), frame.payload())
                .channel(frame.freqHz(), frame.bandwidthHz())
                .codingRate(frame.code().header().codingRate())
                .snrDb(frame.snrDb())
                .fading(frame.variation().dopplerHz())
                .build();
    }

    /** Returns whether hard decoding gives back every nibble but the padding. */
    static boolean decodes(FrameCode code, int[] sent, int[] heard) {
        int first = 0;
        for (int index = 0; index < code.blocks(); index++) {
            BlockCode block = code.block(index);
            boolean corrects = block.symbols() >= CORRECTING_BITS;
            // A bit for each codeword: those with an error, and those with two.
            int once = 0;
            int twice = 0;
            for (int i = 0; i < (corrects ? block.symbols() : BlockCode.DATA_COLUMNS); i++) {
                int wrong = block.column(i, sent[first + i]) ^ block.column(i, heard[first + i]);
                twice |= once & wrong;
                once |= wrong;
            }
            int usedRows = Math.min(block.rows(), code.usedNibbles() - code.nibblesBefore(index));
            if (((corrects ? twice : once) & ((1 << usedRows) - 1)) != 0) {
                return false;
            }
            first += block.symbols();
        }
        return true;
    }

    private int largestBin() {
        for (int n = 0; n < 2 * chips; n += 2) {
            float re = symbol[n] * downchirp[n] - symbol[n + 1] * downchirp[n + 1];
            symbol[n + 1] = symbol[n] * downchirp[n + 1] + symbol[n + 1] * downchirp[n];
            symbol[n] = re;
        }
        fft.complexForward(symbol);
        int best = 0;
        float most = 0;
        for (int bin = 0; bin < chips; bin++) {
            float power = symbol[2 * bin] * symbol[2 * bin] + symbol[2 * bin + 1] * symbol[2 * bin + 1];
            if (power > most) {
                most = power;
                best = bin;
            }
        }
        return best;
    }
}
