package org.chirpgate.internal.cli;

import java.util.List;
import org.chirpgate.AnyChannel;
import org.chirpgate.Channel;
import org.chirpgate.internal.recording.Recording;

/** Tells the recordings that plain loops finish before the JIT could have compiled the vector kernels. */
final class ShortRecording {
    /** Both ways take as long at about 8 million values, which is 0.8 s of EU868 at 2 MS/s. This stays on the safe side. */
    private static final double MAX_TRANSFORMED = 5e6;

    private ShortRecording() {}

    static boolean is(Recording recording, List<AnyChannel> channels) {
        if (recording.samples() < 0) {
            return false;
        }
        // Each sample goes through one FFT, each chip through another, and then through one for each SF.
        double perSecond = recording.rateHz();
        for (AnyChannel channel : channels) {
            int searches =
                    channel instanceof Channel lora ? lora.spreadingFactors().size() : 0;
            perSecond += channel.bandwidthHz() * (1 + searches);
        }
        return perSecond * recording.streams() * recording.samples() / recording.rateHz() <= MAX_TRANSFORMED;
    }
}
