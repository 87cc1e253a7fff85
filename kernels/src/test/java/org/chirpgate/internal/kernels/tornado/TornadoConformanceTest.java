package org.chirpgate.internal.kernels.tornado;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.util.List;
import org.chirpgate.internal.kernels.Backend;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Conformance;
import org.chirpgate.internal.kernels.Encoding;
import org.chirpgate.internal.kernels.FrontEnd;
import org.chirpgate.internal.kernels.Workers;
import org.chirpgate.internal.kernels.cpu.SampleRing;
import org.junit.jupiter.api.Test;

class TornadoConformanceTest extends Conformance {
    private static final List<BankPlan> BANKS =
            List.of(new BankPlan(125e3, Encoding.S8, List.of(new ChannelPlan(0, 125e3, List.of(9), false))));

    @Override
    protected Backend backend() {
        return new TornadoBackend();
    }

    /** A plan that kept its results would grow by about 250 bytes a batch. */
    @Test
    void theHeapStaysFlat() {
        int warmUp = 500;
        int batches = 10_000;
        Batch batch = new Batch(BANKS, SampleRing.allOf(BANKS));
        byte[] bytes = new byte[BANKS.getFirst().bytesFor(1)];
        try (Workers workers = new Workers(1);
                FrontEnd frontEnd = backend().open(devices(), BANKS, workers)) {
            long before = 0;
            for (int block = 0; block < warmUp + batches; block++) {
                before = block == warmUp ? liveBytes() : before;
                batch.segment(0).set(bytes, block, 1, 1);
                frontEnd.run(batch, workers);
            }
            assertThat(liveBytes() - before).isLessThan(20L * batches);
        }
    }

    @Test
    void theSameLayoutIsCompiledOnce() {
        try (Workers workers = new Workers(1)) {
            backend().open(devices(), BANKS, workers).close();
            Graphs first = TornadoQueue.idle();
            backend().open(devices(), BANKS, workers).close();
            assertThat(TornadoQueue.idle()).isNotNull().isSameAs(first);
        }
    }

    @Test
    void anUploadIsRoundedUpByAnEighthAtMost() {
        int[] sizes = Graphs.uploadSizes(1_000_001);
        for (int i = 1; i < sizes.length; i++) {
            assertThat(sizes[i] - sizes[i - 1]).isBetween(1, Math.max(sizes[0], sizes[i - 1] / 8));
        }
        assertThat(sizes[sizes.length - 1]).isBetween(1_000_001, 1_000_001 + sizes[0]);
    }

    private static long liveBytes() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
