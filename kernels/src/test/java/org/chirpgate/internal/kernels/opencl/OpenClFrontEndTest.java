package org.chirpgate.internal.kernels.opencl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.chirpgate.internal.kernels.opencl.Disguised.PLENTY;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.chirpgate.internal.kernels.BackendException;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.ChannelBatch;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Encoding;
import org.chirpgate.internal.kernels.FrontEnd;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.cpu.SampleRing;
import org.chirpgate.internal.kernels.device.DeviceFrontEnd;
import org.chirpgate.internal.kernels.device.Metered;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_event;
import org.jocl.cl_mem;
import org.junit.jupiter.api.Test;

class OpenClFrontEndTest {
    private static final Disguised ROOMY = new Disguised(1, 0, PLENTY, PLENTY);
    private static final int BATCHES = FrontEnd.DEVICE_BATCHES;

    /** What some full batches of noise gave. */
    private record Outcome(List<Metered.Command> commands, List<Object> peaks, List<Object> values) {
        /** Where the waits fall among the other commands depends on the threads' timing, so each kind is kept apart. */
        Outcome {
            commands = commands.stream()
                    .sorted(Comparator.comparing(Metered.Command::kind))
                    .toList();
        }

        long count(String kind) {
            return commands.stream()
                    .filter(command -> command.kind().equals(kind))
                    .count();
        }
    }

    @Test
    void launchesDoNotGrowWithChannelsOrRadios() {
        // Five transforms and three for the search.
        assertThat(run(ROOMY, List.of(bank(1)), 0).count("launch")).isEqualTo(8 * BATCHES);
        assertThat(run(ROOMY, Collections.nCopies(3, bank(5)), 0).count("launch"))
                .isEqualTo(8 * BATCHES);
    }

    @Test
    void launchesAndBytesDoNotDependOnWhatIsFound() {
        List<BankPlan> banks = List.of(bank(2));
        List<Batch> silent = noise(banks, 0);
        silent.forEach(batch -> Arrays.fill(batch.segment(0).bytes(), (byte) 0));
        List<Batch> busy = noise(banks, 0);
        // A repeated stretch of noise gives the same votes again and again, as preambles do.
        busy.forEach(batch -> {
            byte[] bytes = batch.segment(0).bytes();
            int symbolBytes = 2 * 12 * 32;
            for (int i = symbolBytes; i < bytes.length; i++) {
                bytes[i] = bytes[i - symbolBytes];
            }
        });
        Outcome none = run(ROOMY, banks, silent);
        Outcome many = run(ROOMY, banks, busy);
        assertThat(none.peaks()).isEmpty();
        assertThat(many.peaks()).hasSizeGreaterThan(1000);
        assertThat(many.commands()).isEqualTo(none.commands());
        assertThat(List.of(many.count("upload"), many.count("download"), many.count("wait")))
                .containsOnly((long) BATCHES);
    }

    @Test
    void sharingOutChangesNoResult() {
        List<BankPlan> banks = List.of(bank(3), bank(1));
        Outcome whole = run(ROOMY, banks, 0);
        assertThat(whole.peaks()).isNotEmpty();
        assertShared(run(new Disguised(2, 0, PLENTY, PLENTY), banks, 0), 2, whole);
        // One bank's transforms fit in a buffer and two do not, so the second half is halved again.
        assertShared(run(new Disguised(1, 0, 6 << 20, PLENTY), banks, 0), 3, whole);
    }

    @Test
    void timeOutgrowsThirtyTwoBits() {
        List<BankPlan> banks = List.of(bank(2));
        // The second start is just before a multiple of 2^32 chips, and as far into a symbol as the first.
        Outcome early = run(ROOMY, banks, 1024 - 64);
        assertThat(early.peaks()).isNotEmpty();
        assertThat(run(ROOMY, banks, (1L << 26) - 64)).isEqualTo(early);
    }

    /** The device cannot begin before the first wait, so any call that blocked on it earlier would never return. */
    @Test
    void allBatchesAreQueuedBeforeTheOneWaitForEach() {
        ClDevice device = ROOMY.disguised().getFirst();
        cl_event gate = CL.clCreateUserEvent(Program.of(device).context(), null);
        CountDownLatch submitted = new CountDownLatch(1);
        List<String> calls = new ArrayList<>();
        Metered gated = new Metered(
                device,
                queue -> CL.clEnqueueBarrierWithWaitList(((ClQueue) queue).uploads(), 1, new cl_event[] {gate}, null),
                command -> {
                    if (command.kind().equals("upload")) {
                        Metered.await(submitted);
                        calls.add("start");
                    } else if (command.kind().equals("wait")) {
                        if (!calls.contains("wait")) {
                            CL.clSetUserEventStatus(gate, CL.CL_COMPLETE);
                        }
                        calls.add("wait");
                    }
                });
        List<BankPlan> banks = List.of(bank(1));
        List<Batch> batches = noise(banks, 0);
        try (FrontEnd frontEnd = new DeviceFrontEnd("opencl", List.of(gated), banks)) {
            batches.forEach(frontEnd::submit);
            assertThat(frontEnd.isDone(batches.getFirst())).isFalse();
            submitted.countDown();
            batches.forEach(frontEnd::await);
            assertThat(batches).allMatch(frontEnd::isDone);
            assertThat(frontEnd.time().channelizeNanos()).isPositive();
            assertThat(frontEnd.time().searchNanos()).isPositive();
        }
        CL.clReleaseEvent(gate);
        assertThat(String.join(" ", calls)).isEqualTo("start start start start wait wait wait wait");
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

    private static List<Batch> noise(List<BankPlan> banks, long firstBlock) {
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
        return batches;
    }

    private static void assertShared(Outcome shared, int shards, Outcome whole) {
        assertThat(shared.count("launch")).isEqualTo(shards * whole.count("launch"));
        assertThat(shared.peaks()).isEqualTo(whole.peaks());
        assertThat(shared.values()).isEqualTo(whole.values());
    }

    private static Outcome run(Disguised backend, List<BankPlan> banks, long firstBlock) {
        return run(backend, banks, noise(banks, firstBlock));
    }

    /** Has all batches in flight together. */
    private static Outcome run(Disguised backend, List<BankPlan> banks, List<Batch> batches) {
        long start = batches.getFirst().segment(0).firstBlock()
                * banks.getFirst().hopChips(banks.getFirst().channels().getFirst());
        List<Metered.Command> log = new ArrayList<>();
        List<Metered> devices = backend.disguised().stream()
                .map(device -> new Metered(device, queue -> {}, log::add))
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
        return new Outcome(log, found, values);
    }
}
