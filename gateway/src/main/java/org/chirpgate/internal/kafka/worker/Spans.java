package org.chirpgate.internal.kafka.worker;

import java.util.List;
import org.chirpgate.AnyChannel;
import org.chirpgate.Channel;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.lora.modulate.FrameLayout;
import org.chirpgate.internal.lora.phy.FrameCode;
import org.chirpgate.internal.lora.phy.Framing;
import org.chirpgate.internal.lora.phy.Header;

/**
 * How far back the receiver's work on a radio reaches.
 *
 * @param frameSeconds the longest frame that its channels can carry
 * @param historySeconds the samples that the receiver keeps, and so the longest that a frame can wait behind another
 * @param historyBytes about the memory that those take
 */
record Spans(double frameSeconds, double historySeconds, long historyBytes) {
    private static final Header LONGEST = new Header(255, 8, true);

    /** Twice the usual length. The receiver needs only the end of a longer preamble. */
    private static final int PREAMBLE_SYMBOLS = 16;

    /** 255 bytes and their framing at 50 kbit/s. */
    private static final double FSK_FRAME_SECONDS = 0.05;

    /** Lets a new receiver find its noise floors and steady carriers before the first frame that counts. */
    private static final double LEAD_IN_SECONDS = 1;

    /** Two complex floats a chip, and a half more for the batches in flight and the search. */
    private static final int BYTES_PER_CHIP = 24;

    static Spans of(RadioDescription band) {
        double frameSeconds = FSK_FRAME_SECONDS;
        double historySeconds = 0;
        long historyChips = 0;
        for (AnyChannel channel : band.channels()) {
            int sf = 0;
            if (channel instanceof Channel lora) {
                sf = lora.spreadingFactors().getLast();
                FrameCode code = new FrameCode(new Framing(sf, true, false), LONGEST, true);
                double chips = new FrameLayout(code, PREAMBLE_SYMBOLS, 0, false, false, false).chips();
                frameSeconds = Math.max(frameSeconds, chips / channel.bandwidthHz());
            }
            int chips = new ChannelPlan(0, channel.bandwidthHz(), List.of(sf), false).historyChips();
            historySeconds = Math.max(historySeconds, chips / channel.bandwidthHz());
            historyChips += chips;
        }
        return new Spans(frameSeconds, historySeconds, historyChips * BYTES_PER_CHIP * band.antennas());
    }

    /** Returns how far before the latest sample a frame that is still to be delivered may need samples. */
    double replaySeconds() {
        return historySeconds + frameSeconds + LEAD_IN_SECONDS;
    }
}
