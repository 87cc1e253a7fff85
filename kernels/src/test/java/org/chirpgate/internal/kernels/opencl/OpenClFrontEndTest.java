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
import org.chirpgate.internal.kernels.ChannelBatch;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Encoding;
import org.chirpgate.internal.kernels.FrontEnd;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Workers;
import org.chirpgate.internal.kernels.cpu.SampleRing;
import org.chirpgate.internal.kernels.device.DeviceFrontEnd;
import org.chirpgate.internal.kernels.device.Metered;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_mem;
import org.junit.jupiter.api.Test;

class OpenClFrontEndTest {
    private static final Disguised ROOMY = new Disguised(1, 0, PLENTY, PLENTY);
    private static final int BATCHES = FrontEnd.DEVICE_BATCHES;

    /** What some full batches of noise gave. */
    private record Outcome(long launches, List<Object> peaks, List<Object> values) {}

    @Test
    void launchesDoNotGrowWithChannelsOrRadios() {
        // Five transforms and three for the search.
        assertThat(run(ROOMY, List.of(bank(1)), 0).launches()).isEqualTo(8 * BATCHES);
        assertThat(run(ROOMY, Collections.nCopies(3, bank(5)), 0).launches()).isEqualTo(8 * BATCHES);
    }

    @Test
    void sharingOutChangesNoResult() {
        List<BankPlan> banks = List.of(bank(3), bank(1));
        Outcome whole = run(ROOMY, banks, 0);
        assertThat(whole.peaks()).isNotEmpty();
        assertThat(run(new Disguised(2, 0, PLENTY, PLENTY), banks, 0))
                .isEqualTo(new Outcome(2 * whole.launches(), whole.peaks(), whole.values()));
        // One bank's transforms fit in a buffer and two do not, so the second half is halved again.
        assertThat(run(new Disguised(1, 0, 6 << 20, PLENTY), banks, 0))
                .isEqualTo(new Outcome(3 * whole.launches(), whole.peaks(), whole.values()));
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
        ROOMY.disguised();
        assertThatThrownBy(() -> open(new Disguised(1, 0, 2 << 20, PLENTY), bank(2)))
                .isInstanceOf(BackendException.class)
                .hasMessageMatching(".* at most 2 MiB, and one channel needs \\d+ MiB: use --backend vector");
        assertThatThrownBy(() -> open(new Disguised(1, 0, PLENTY, 4 << 20), bank(2)))
                .isInstanceOf(BackendException.class)
                .hasMessageMatching(".* has 4 MiB, and these channels need \\d+ MiB: use --backend vector");
    }

    @Test
    void aDriverErrorGetsOneLine() {
        ClDevice device = ROOMY.disguised().getFirst();
        try (Resources resources = new Resources(device, Program.of(device))) {
            assertThatThrownBy(() -> resources.allocate(PLENTY))
                    .isInstanceOf(BackendException.class)
                    .hasMessageMatching("OpenCL device .* could not allocate .*CL_INVALID_BUFFER_SIZE.*vector");
        }
    }

    @Test
    void theDriverLeavesTheJvmItsArithmeticTraps() {
        open(ROOMY, bank(1)).close();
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
        ClDevice device = ROOMY.disguised().getFirst();
        cl_mem pinned;
        try (Resources resources = new Resources(device, Program.of(device))) {
            pinned = resources.pin(resources.queue(0), 64).memory();
            CL.clRetainMemObject(pinned);
            assertThat(mappings(pinned)).isOne();
        }
        assertThat(mappings(pinned)).isZero();
        CL.clReleaseMemObject(pinned);
    }

    @Test
    void aProgramIsBuiltOnce() {
        assertThat(Program.of(ROOMY.disguised().getFirst()))
                .isSameAs(Program.of(ROOMY.disguised().getFirst()));
    }

    private static int mappings(cl_mem memory) {
        int[] count = {-1};
        CL.clGetMemObjectInfo(memory, CL.CL_MEM_MAP_COUNT, Sizeof.cl_uint, Pointer.to(count), null);
        return count[0];
    }

    /** Returns the power of a block that holds an impulse and one other value, after a gain of 2. */
    private static float powerWith(float value) {
        BankPlan bank = new BankPlan(125e3, Encoding.F32, List.of(new ChannelPlan(0, 125e3, List.of(5), false)));
        Batch batch = new Batch(List.of(bank), SampleRing.allOf(List.of(bank)));
        ByteBuffer bytes = ByteBuffer.allocate(bank.bytesFor(1)).order(ByteOrder.LITTLE_ENDIAN);
        batch.segment(0).set(bytes.putFloat(800, 1).putFloat(1604, value).array(), 0, 1, 2);
        try (Workers workers = new Workers(1);
                FrontEnd frontEnd = open(ROOMY, bank)) {
            frontEnd.run(batch, workers);
        }
        return batch.channel(0).powers()[0];
    }

    private static FrontEnd open(Disguised backend, BankPlan bank) {
        return new DeviceFrontEnd("opencl", backend.disguised(), List.of(bank));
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

    /** Has all batches in flight together. */
    private static Outcome run(Disguised backend, List<BankPlan> banks, long firstBlock) {
        List<SampleRing> rings = SampleRing.allOf(banks);
        List<Batch> batches = new ArrayList<>();
        Random random = new Random(1);
        for (int i = 0; i < BATCHES; i++) {
            batches.add(new Batch(banks, rings));
            for (int index = 0; index < banks.size(); index++) {
                int blocks = banks.get(index).maxBlocks();
                byte[] bytes = new byte[banks.get(index).bytesFor(blocks)];
                random.nextBytes(bytes);
                batches.get(i).segment(index).set(bytes, firstBlock + (long) i * blocks, blocks, 1);
            }
        }
        long start = firstBlock * banks.getFirst().hopChips(rings.getFirst().plan());
        List<Metered.Command> log = new ArrayList<>();
        List<Metered> devices = backend.disguised().stream()
                .map(device -> new Metered(device, log))
                .toList();
        List<Object> found = new ArrayList<>();
        List<Object> values = new ArrayList<>();
        try (FrontEnd frontEnd = new DeviceFrontEnd("opencl", devices, banks)) {
            batches.forEach(frontEnd::submit);
            for (Batch batch : batches) {
                frontEnd.await(batch);
                for (int channel = 0; channel < batch.channels(); channel++) {
                    frontEnd.collect(batch, channel, 0);
                    ChannelBatch part = batch.channel(channel);
                    Peaks peaks = part.peaks().getFirst();
                    for (int i = 0; i < peaks.size(); i++) {
                        found.add(List.of(channel, peaks.window(i) - (start >> 5), peaks.bin(i), peaks.score(i)));
                    }
                    long sample = 2
                            * part.segment().firstBlock()
                            * part.segment().bank().hopChips(part.ring().plan());
                    values.add(part.ring()
                            .read(sample + 77, 1, frontEnd.hostArithmetic())
                            .im()[0]);
                    values.add(part.powers()[20]);
                }
            }
        }
        return new Outcome(
                log.stream().filter(command -> command.kind().equals("launch")).count(), found, values);
    }
}
