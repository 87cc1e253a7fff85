package org.chirpgate.internal.lora;

import java.util.ArrayList;
import java.util.List;
import org.chirpgate.Channel;
import org.chirpgate.internal.lora.decode.FrameDecoder;
import org.chirpgate.internal.lora.decode.Payload;
import org.chirpgate.internal.lora.demodulate.Demodulator;
import org.chirpgate.internal.lora.phy.Framing;
import org.chirpgate.internal.lora.phy.Header;
import org.chirpgate.internal.lora.sync.Lock;
import org.chirpgate.internal.lora.sync.Observation;
import org.chirpgate.internal.lora.sync.PreambleStart;
import org.jspecify.annotations.Nullable;

/** One reading of a frame's data, from its first block to its last, on one set of assumptions. */
final class Pass {
    /** What a pass takes the air to be like. */
    enum Air {
        /** One ray, whose gain can be followed. */
        TRACKED,
        /** The same, with fades that the whole of an earlier pass can bridge. */
        FADING,
        /** A ray with echoes, which are added up. */
        ECHOES,
        /** Anything: as on a chip, the strongest bin counts, and no phase. */
        UNKNOWN
    }

    record Plan(Lock lock, Channel.Ldro ldro, Air air) {}

    private final Plan plan;
    private final Demodulator demodulator;
    private final FrameDecoder decoder;

    /** The whole preamble, sync word and downchirps. They are read with the header, before they can leave the history. */
    private final List<Observation> head = new ArrayList<>();

    /** Starts at the header. A pass through {@link Air#FADING} needs an earlier one's frame. */
    Pass(Reception.Context context, Plan plan, @Nullable Frame earlier) {
        this.plan = plan;
        FrameDecoder.Setup setup = setup(context, plan);
        boolean tracked = plan.air() != Air.UNKNOWN;
        boolean coherent = tracked && context.techniques().coherent();
        demodulator = new Demodulator(plan.lock(), setup.framing(), coherent, tracked);
        if (plan.air() == Air.ECHOES) {
            demodulator.addEchoes();
        } else if (plan.air() == Air.FADING && earlier != null) {
            demodulator.useHindsight(earlier.head(), earlier.estimate());
        }
        decoder = new FrameDecoder(demodulator, setup);
    }

    Plan plan() {
        return plan;
    }

    /** Returns the time from which the next block's samples are all there. */
    double readyAt() {
        return decoder.readyAt();
    }

    /** Decodes the next block. Returns false if that was the first, and it shows that no frame can be read here. */
    boolean readBlock() {
        if (!decoder.decodeBlock()) {
            return false;
        }
        if (head.isEmpty()) {
            head.addAll(PreambleStart.earlierUpchirps(plan.lock()));
            head.addAll(plan.lock().observations());
        }
        return true;
    }

    /** Returns the frame once every block is decoded, and null until then. */
    @Nullable
    Frame frame() {
        Payload payload = decoder.payload();
        return payload == null ? null : new Frame(plan.lock(), head, demodulator.estimate(), payload);
    }

    List<Observation> symbols() {
        return demodulator.symbols();
    }

    /** Returns whether the rest need not be read. A tracked pass always goes on, since the others are measured against it. */
    boolean isFutile() {
        return plan.air() != Air.TRACKED && decoder.isHopeless();
    }

    double evidence() {
        return decoder.evidence();
    }

    boolean doubtfulLdro() {
        return decoder.doubtfulLdro();
    }

    private static FrameDecoder.Setup setup(Reception.Context context, Plan plan) {
        Channel.ImplicitHeader agreed = context.channel().implicitHeader();
        Framing framing = new Framing(plan.lock().sf(), agreed == null, agreed != null && agreed.sx127x());
        boolean known = plan.ldro() != Channel.Ldro.AUTO;
        return new FrameDecoder.Setup(
                framing,
                agreed == null ? null : new Header(agreed.length(), agreed.codingRate(), agreed.crc()),
                known
                        ? plan.ldro() == Channel.Ldro.ON
                        : framing.usualLdro(context.channel().bandwidthHz()),
                known,
                context.techniques().lists(),
                context.techniques().crcGuesses());
    }
}
