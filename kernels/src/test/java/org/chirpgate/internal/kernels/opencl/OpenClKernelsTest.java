package org.chirpgate.internal.kernels.opencl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.chirpgate.internal.kernels.opencl.Disguised.PLENTY;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.chirpgate.internal.kernels.BackendException;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Encoding;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Replica;
import org.chirpgate.internal.kernels.Windows;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_mem;
import org.junit.jupiter.api.Test;

class OpenClKernelsTest {
    private static final Disguised ROOMY = new Disguised(1, 0, PLENTY, PLENTY);

    /** What a full batch of noise and two rounds of calls gave. */
    private record Outcome(long launches, List<Object> peaks, List<Object> values) {}

    @Test
    void launchesDoNotGrowWithChannelsOrRadios() {
        // Four slices of five transforms, three for the findings, a subtraction and a correlation.
        assertThat(run(ROOMY, List.of(bank(1)), 0).launches()).isEqualTo(25);
        assertThat(run(ROOMY, Collections.nCopies(3, bank(5)), 0).launches()).isEqualTo(25);
    }

    @Test
    void sharingOutChangesNoResult() {
        List<BankPlan> banks = List.of(bank(3), bank(1));
        Outcome whole = run(ROOMY, banks, 0);
        assertThat(whole.peaks()).isNotEmpty();
        for (Disguised halving : List.of(new Disguised(2, 0, PLENTY, PLENTY), new Disguised(1, 0, 12 << 20, PLENTY))) {
            assertThat(run(halving, banks, 0))
                    .isEqualTo(new Outcome(2 * whole.launches(), whole.peaks(), whole.values()));
        }
    }

    @Test
    void timeOutgrowsThirtyTwoBits() {
        List<BankPlan> banks = List.of(bank(2));
        // The second start is just before a multiple of 2^32 chips, and as far into a symbol as the first.
        Outcome early = run(ROOMY, banks, 1024 - 64);
        assertThat(early.peaks()).isNotEmpty();
        assertThat(run(ROOMY, banks, (1L << 26) - 64)).isEqualTo(early);
    }

    @Test
    void floatsOutOfRangeCountAsZero() {
        assertThat(powerWith(0)).isPositive();
        for (float bad : new float[] {Float.NaN, Float.NEGATIVE_INFINITY, Encoding.FLOAT_LIMIT}) {
            assertThat(powerWith(bad)).isEqualTo(powerWith(0));
        }
    }

    @Test
    void tooLittleMemoryGetsOneLine() {
        ROOMY.open(List.of(bank(1))).close();
        assertThatThrownBy(() -> new Disguised(1, 0, 2 << 20, PLENTY).open(List.of(bank(2))))
                .isInstanceOf(BackendException.class)
                .hasMessageMatching(".* at most 2 MiB, and one channel needs \\d+ MiB: use --backend vector");
        assertThatThrownBy(() -> new Disguised(1, 0, PLENTY, 4 << 20).open(List.of(bank(2))))
                .isInstanceOf(BackendException.class)
                .hasMessageMatching(".* has 4 MiB, and these channels need \\d+ MiB: use --backend vector");
    }

    @Test
    void aDriverErrorGetsOneLine() {
        ROOMY.open(List.of(bank(1))).close();
        try (Context context = new Context(ClDevice.all().getFirst())) {
            assertThatThrownBy(() -> context.allocate(PLENTY))
                    .isInstanceOf(BackendException.class)
                    .hasMessageMatching("OpenCL device .* could not allocate .*CL_INVALID_BUFFER_SIZE.*vector");
        }
    }

    @Test
    void theDriverLeavesTheJvmItsArithmeticTraps() {
        ROOMY.open(List.of(bank(1))).close();
        int[] zero = new int[1];
        assertThatThrownBy(() -> zero[0] = 1 / zero[0]).isInstanceOf(ArithmeticException.class);
    }

    /** JOCL's waiting threads outlive their work by seconds. */
    @Test
    void noThreadOfJoclCallsTheDriver() {
        run(ROOMY, List.of(bank(1)), 0);
        assertThat(Thread.getAllStackTraces().keySet())
                .extracting(Thread::getName)
                .noneMatch(name -> name.startsWith("AsyncOpThread"));
    }

    @Test
    void freeingPinnedMemoryUnmapsIt() {
        ROOMY.open(List.of(bank(1))).close();
        try (Context context = new Context(ClDevice.all().getFirst())) {
            Context.Pinned pinned = context.pin(64);
            CL.clRetainMemObject(pinned.memory());
            assertThat(mappings(pinned.memory())).isOne();
            context.free(pinned);
            assertThat(mappings(pinned.memory())).isZero();
            CL.clReleaseMemObject(pinned.memory());
        }
    }

    private static int mappings(cl_mem memory) {
        int[] count = {-1};
        CL.clGetMemObjectInfo(memory, CL.CL_MEM_MAP_COUNT, Sizeof.cl_uint, Pointer.to(count), null);
        return count[0];
    }

    /** Returns the power of a block that holds an impulse and one other value, after a gain of 2. */
    private static float powerWith(float value) {
        BankPlan bank = new BankPlan(125e3, Encoding.F32, List.of(new ChannelPlan(0, 125e3, List.of(5), false)));
        Batch batch = new Batch(bank);
        ByteBuffer.wrap(batch.bytes())
                .order(ByteOrder.LITTLE_ENDIAN)
                .putFloat(800, 1)
                .putFloat(1604, value);
        batch.set(0, 1, 2);
        try (OpenClKernels kernels = ROOMY.open(List.of(bank))) {
            kernels.ingest(List.of(batch));
        }
        return batch.findings(0).power()[0];
    }

    /** Its chirp-z transform is larger than a tile. */
    private static BankPlan bank(int channels) {
        return new BankPlan(
                1.5e6,
                Encoding.S8,
                IntStream.range(0, channels)
                        .mapToObj(i -> new ChannelPlan(i * 100e3, 125e3, List.of(5, 9), false))
                        .toList());
    }

    private static Outcome run(Disguised backend, List<BankPlan> banks, long firstBlock) {
        List<Batch> batches = banks.stream().map(Batch::new).toList();
        List<Batch.Findings> findings = new ArrayList<>();
        Random random = new Random(1);
        for (Batch batch : batches) {
            random.nextBytes(batch.bytes());
            batch.set(firstBlock, batch.bank().maxBlocks(), 1);
            IntStream.range(0, batch.bank().channels().size()).forEach(i -> findings.add(batch.findings(i)));
        }
        long start = firstBlock
                * banks.getFirst().hopChips(banks.getFirst().channels().getFirst());
        List<Windows> windows = findings.stream().map(any -> new Windows(512)).toList();
        try (OpenClKernels kernels = backend.open(banks)) {
            kernels.ingest(batches);
            kernels.forEachChannel(channel -> {
                Replica.Piece piece = new Replica.Piece(start + 9.25, start + 521.25, 77, false, 0.125, 0, 1);
                kernels.subtract(channel, new Replica(9, 1, List.of(piece)));
                windows.get(channel).reset(9);
                windows.get(channel).add(start + 9.25, 0.125, false);
                kernels.correlate(channel, windows.get(channel));
            });
            Outcome outcome = new Outcome(kernels.launches(), new ArrayList<>(), new ArrayList<>());
            for (int channel = 0; channel < findings.size(); channel++) {
                Peaks peaks = findings.get(channel).peaks().getFirst();
                for (int i = 0; i < peaks.size(); i++) {
                    outcome.peaks().add(List.of(channel, peaks.window(i) - (start >> 5), peaks.bin(i), peaks.score(i)));
                }
                float[] spectrum = windows.get(channel).spectra().re();
                assertThat(spectrum[77]).isBetween(-1.1f, -0.9f);
                outcome.values()
                        .add(List.of(
                                spectrum[77], spectrum[3], findings.get(channel).power()[100]));
            }
            return outcome;
        }
    }
}
