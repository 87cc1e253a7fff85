package org.chirpgate.internal.lora.decode;

import java.util.ArrayList;
import java.util.List;
import org.chirpgate.internal.lora.demodulate.Demodulator;
import org.chirpgate.internal.lora.demodulate.SoftSymbol;
import org.chirpgate.internal.lora.phy.BlockCode;
import org.chirpgate.internal.lora.phy.FrameCode;
import org.chirpgate.internal.lora.phy.Framing;
import org.chirpgate.internal.lora.phy.Header;
import org.jspecify.annotations.Nullable;

/** One pass over a frame's data, block by block as its samples arrive. */
public final class FrameDecoder {
    /** The log of the odds that a sender follows the usual rule for low-data-rate optimisation. */
    private static final double USUAL_LDRO_ODDS = 4;

    /** With a CRC to fall back on, the rule also settles a block that fits both codes, as one of zeros does. */
    private static final double USUAL_LDRO_ODDS_WITH_CRC = 6;

    /** With less between the two settings than this, the other is worth a second pass. */
    private static final double LDRO_DOUBT = 8;

    /** The header's code repairs two wrong symbols at best. With more, its peaks are another frame's. */
    private static final int MAX_CONTRADICTED = 2;

    /**
     * What is known of a frame beforehand, and the effort to spend on it.
     *
     * @param header null where the frame carries one
     * @param ldro the setting, or the likelier one
     * @param lists whether to search lists of shifts
     * @param guessing whether the CRC may choose among readings
     */
    public record Setup(
            Framing framing,
            @Nullable Header header,
            boolean ldro,
            boolean ldroKnown,
            boolean lists,
            boolean guessing) {}

    private final Demodulator demodulator;
    private final Setup setup;
    private final List<BlockList> blocks = new ArrayList<>();
    private @Nullable FrameCode code;
    private boolean doubtfulLdro;

    public FrameDecoder(Demodulator demodulator, Setup setup) {
        this.demodulator = demodulator;
        this.setup = setup;
    }

    /** Returns the time from which the next block's samples are all there. */
    public double readyAt() {
        return demodulator.endOfNext(nextCode().symbols()) + 1;
    }

    /** Decodes the next block. Returns false if that was the first, and it shows that no frame can be read here. */
    public boolean decodeBlock() {
        BlockCode next = nextCode();
        demodulator.read(next.symbols());
        FrameCode known = code;
        BlockList block;
        if (known == null) {
            block = readHeader(
                    BlockDecoder.decode(next, demodulator.softSymbols(next.spacing()), next.rows(), setup.lists()));
        } else if (blocks.size() == 1 && !setup.ldroKnown()) {
            block = readEitherWay(known);
        } else {
            block = decode(known, demodulator.softSymbols(next.spacing()));
        }
        if (block == null) {
            return false;
        }
        blocks.add(block);
        demodulator.commit(block.best().shifts());
        return true;
    }

    /** Returns the payload once every block is decoded, and null until then. */
    public @Nullable Payload payload() {
        return code == null || blocks.size() < code.blocks()
                ? null
                : PayloadChooser.choose(code, blocks, setup.guessing());
    }

    /** Returns whether the blocks so far rule out a trusted payload. */
    public boolean isHopeless() {
        return code != null && PayloadChooser.isHopeless(code, blocks);
    }

    /** Returns the log-likelihood ratio of the blocks so far against noise, by which passes can be compared. */
    public double evidence() {
        double sum = 0;
        for (BlockList block : blocks) {
            sum += block.evidence();
        }
        return sum;
    }

    /** Returns whether the other low-data-rate setting was nearly as likely. */
    public boolean doubtfulLdro() {
        return doubtfulLdro;
    }

    private BlockCode nextCode() {
        return code == null ? setup.framing().firstBlock() : code.block(blocks.size());
    }

    /** Keeps the readings that agree with the likeliest valid header. */
    private @Nullable BlockList readHeader(BlockList first) {
        Header header = setup.header();
        List<BlockList.Reading> agreeing = new ArrayList<>();
        for (BlockList.Reading reading : first.readings()) {
            Header own = setup.framing().explicit() ? Header.parse(first.code().nibbles(reading.shifts())) : header;
            header = header == null ? own : header;
            if (own != null && own.equals(header)) {
                agreeing.add(reading);
            }
        }
        BlockList block = new BlockList(first.code(), agreeing, first.unlistedRatio(), first.gaps());
        if (header == null
                || block.evidence() < 0
                || Integer.bitCount(block.gaps().contradicted()) > MAX_CONTRADICTED) {
            return null;
        }
        code = new FrameCode(setup.framing(), header, setup.ldro());
        return block;
    }

    /** The header does not say whether the rate is reduced, so the second block is weighed under both codes. */
    private BlockList readEitherWay(FrameCode usual) {
        FrameCode other = new FrameCode(usual.framing(), usual.header(), !usual.ldro());
        FrameCode[] codes = {usual, other};
        SoftSymbol[][] symbols = new SoftSymbol[2][];
        double[] odds = new double[2];
        double prior = usual.header().crc() ? USUAL_LDRO_ODDS_WITH_CRC : USUAL_LDRO_ODDS;
        for (int i = 0; i < 2; i++) {
            BlockCode block = codes[i].block(1);
            symbols[i] = demodulator.softSymbols(block.spacing());
            odds[i] = BlockDecoder.ceiling(symbols[i]) - BlockList.choiceCost(block) - i * prior;
        }
        int chosen = odds[0] >= odds[1] ? 0 : 1;
        BlockList block = decode(codes[chosen], symbols[chosen]);
        double lead = block.evidence() - chosen * prior;
        int rival = 1 - chosen;
        if (odds[rival] > lead - LDRO_DOUBT) {
            BlockList second = decode(codes[rival], symbols[rival]);
            lead -= second.evidence() - rival * prior;
            doubtfulLdro = Math.abs(lead) < LDRO_DOUBT;
            if (lead < 0) {
                chosen = rival;
                block = second;
            }
        }
        code = codes[chosen];
        return block;
    }

    /** Decodes the next block after the first. */
    private BlockList decode(FrameCode frame, SoftSymbol[] symbols) {
        BlockCode block = frame.block(blocks.size());
        int usedRows = Math.clamp(frame.usedNibbles() - frame.nibblesBefore(blocks.size()), 0, block.rows());
        return BlockDecoder.decode(block, symbols, usedRows, setup.lists());
    }
}
