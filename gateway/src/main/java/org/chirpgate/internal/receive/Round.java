package org.chirpgate.internal.receive;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.chirpgate.internal.channelize.Portion;
import org.chirpgate.internal.kernels.Batch;

/**
 * One batch of every bank, and what comes of it. It is used again and again.
 *
 * @param reports for each channel
 * @param doneSeconds for each radio, the time up to which this round gives every channel its samples
 */
record Round(List<Portion> portions, List<Batch> batches, List<List<Report>> reports, double[] doneSeconds) {
    static Round of(List<Portion> portions, int channels, int radios) {
        return new Round(
                portions,
                portions.stream().map(Portion::batch).toList(),
                Stream.<List<Report>>generate(ArrayList::new).limit(channels).toList(),
                new double[radios]);
    }
}
