package org.chirpgate.internal.kernels.tornado;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.chirpgate.internal.kernels.Backend;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Conformance;
import org.chirpgate.internal.kernels.Encoding;
import org.chirpgate.internal.kernels.Kernels;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Workers;
import org.junit.jupiter.api.Test;

class TornadoConformanceTest extends Conformance {
    @Override
    protected Backend backend() {
        return new TornadoBackend();
    }

    @Test
    void channelsBeyondOneRunFindTheSamePeaks() {
        ChannelPlan channel = new ChannelPlan(0, 125e3, List.of(5, 6), false);
        BankPlan bank = new BankPlan(125e3, Encoding.S8, Collections.nCopies(20, channel));
        Batch batch = new Batch(bank);
        new Random(1).nextBytes(batch.bytes());
        batch.set(0, bank.maxBlocks(), 1);
        try (Workers workers = new Workers(1);
                Kernels kernels = backend().open(devices(), List.of(bank), workers)) {
            kernels.ingest(List.of(batch));
        }
        assertThat(scores(batch, 19)).isNotEmpty().isEqualTo(scores(batch, 0));
    }

    private static List<Float> scores(Batch batch, int channel) {
        Peaks peaks = batch.findings(channel).peaks().getFirst();
        return IntStream.range(0, peaks.size()).mapToObj(peaks::score).toList();
    }
}
