package org.chirpgate.internal.kernels.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.function.Function;
import org.chirpgate.internal.kernels.BackendException;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.ChannelFilter;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Encoding;
import org.chirpgate.internal.kernels.FrontEnd;
import org.chirpgate.internal.kernels.cpu.SampleRing;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What is done around any device, shown on one that computes nothing and can hang or fail in any call. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DeviceFrontEndTest {
    private static final int SHORT_LIMIT = 2;
    private static final int LONG_LIMIT = 600;
    private static final ChannelPlan CHANNEL = new ChannelPlan(0, 125e3, List.of(5, 6, 7, 8, 9, 10, 11, 12), false);
    private static final List<BankPlan> BANKS = List.of(new BankPlan(240e3, Encoding.U8, List.of(CHANNEL, CHANNEL)));

    private final List<SampleRing> rings = SampleRing.allOf(BANKS);
    private final List<String> calls = new CopyOnWriteArrayList<>();
    private final List<Integer> uploadBytes = new CopyOnWriteArrayList<>();
    private final CountDownLatch wakes = new CountDownLatch(1);
    private final CountDownLatch freed = new CountDownLatch(1);

    @AfterEach
    void wakeTheDevice() {
        wakes.countDown();
    }

    @Test
    void aHangInOpeningGetsOneLine() {
        assertThatThrownBy(() -> open(1, hangsIn("open")))
                .isInstanceOf(BackendException.class)
                .hasMessage("fake (card) did not open within 3 s: check its driver, or use --backend vector");
        wakes.countDown();
        Metered.await(freed);
    }

    @Test
    void aHangInABatchLeavesTheEarlierOnesToCollect() {
        List<Batch> batches = batches(3, 1);
        try (FrontEnd frontEnd = open(SHORT_LIMIT, hangsIn("finish 1"))) {
            batches.forEach(frontEnd::submit);
            frontEnd.await(batches.get(0));
            assertThat(frontEnd.isDone(batches.get(1))).isFalse();
            for (Batch lost : batches.subList(1, 3)) {
                assertThatThrownBy(() -> frontEnd.await(lost))
                        .hasMessageContaining("did not finish a batch within 2 s");
                assertThat(frontEnd.isDone(batches.get(2))).isTrue();
            }
            frontEnd.collect(batches.get(0), 0, 0);
            assertThat(batches.get(0).channel(0).powers()[0]).isOne();
        }
        assertThat(calls).doesNotContain("close");
        wakes.countDown();
        Metered.await(freed);
    }

    @Test
    void aHangInClosingIsGivenUp() {
        open(SHORT_LIMIT, hangsIn("close")).close();
        assertThat(calls).containsExactly("open", "close");
        assertThat(freed.getCount()).isOne();
    }

    @Test
    void aFaultGetsOneLineAndEndsAllWork() {
        List<Batch> batches = batches(2, 1);
        FrontEnd frontEnd = open(LONG_LIMIT, call -> {
            if (call.equals("finish 0")) {
                throw new LinkageError("wrapper", new IllegalStateException("\u001b[31mlost\u001b[0m\n\tat driver"));
            }
        });
        batches.forEach(frontEnd::submit);
        assertThatThrownBy(() -> frontEnd.await(batches.get(0)))
                .isInstanceOf(BackendException.class)
                .hasMessage("fake (card) could not finish a batch (lost): check its driver, or use --backend vector");
        assertThatThrownBy(() -> frontEnd.await(batches.get(1))).isInstanceOf(BackendException.class);
        frontEnd.close();
        frontEnd.close();
        assertThat(calls).doesNotContain("finish 1").containsOnlyOnce("close");
    }

    @Test
    void anInterruptDoesNotEndAWaitAndIsKept() {
        Batch batch = batches(1, 1).getFirst();
        Thread host = Thread.currentThread();
        try (FrontEnd frontEnd = open(LONG_LIMIT, call -> {
            // Only a wait that has taken the interrupt clears it.
            while (call.startsWith("finish") && host.isInterrupted()) {
                Thread.onSpinWait();
            }
        })) {
            host.interrupt();
            frontEnd.submit(batch);
            frontEnd.await(batch);
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    void eachBatchInFlightKeepsItsOwnResults() {
        List<Batch> batches = batches(11, 1);
        int behind = FrontEnd.DEVICE_BATCHES - 1;
        try (FrontEnd frontEnd = open(LONG_LIMIT, call -> {})) {
            for (int i = 0; i < batches.size(); i++) {
                frontEnd.submit(batches.get(i));
                frontEnd.await(batches.get(i));
                if (i >= behind) {
                    frontEnd.collect(batches.get(i - behind), 0, 0);
                    assertThat(batches.get(i - behind).channel(0).powers()[0]).isEqualTo(i - behind + 1);
                }
            }
        }
    }

    @Test
    void onlyTheBlocksAndFiltersInUseGoUp() {
        BankPlan bank = BANKS.getFirst();
        Batch full = batches(1, bank.maxBlocks()).getFirst();
        Batch notched = batches(1, bank.maxBlocks()).getFirst();
        notched.channel(1).setFilter(ChannelFilter.plain(BankPlan.BLOCK_CHIPS).withNotch(400));
        try (FrontEnd frontEnd = open(LONG_LIMIT, call -> {})) {
            for (Batch batch : List.of(batches(1, 0).getFirst(), batches(1, 1).getFirst(), full, notched)) {
                frontEnd.submit(batch);
                frontEnd.await(batch);
            }
        }
        int filterBytes = 4 * BankPlan.BLOCK_CHIPS * Float.BYTES;
        assertThat(uploadBytes).hasSize(3);
        assertThat(uploadBytes.get(0) - filterBytes - bank.bytesFor(1)).isBetween(0, 2048);
        assertThat(uploadBytes.get(1) - filterBytes - bank.bytesFor(bank.maxBlocks()))
                .isBetween(0, 4096);
        assertThat(uploadBytes.get(2) - uploadBytes.get(1)).isEqualTo(filterBytes);
    }

    private Consumer<String> hangsIn(String hanging) {
        return call -> {
            if (call.equals(hanging)) {
                Metered.await(wakes);
            }
        };
    }

    private List<Batch> batches(int count, int blocks) {
        List<Batch> batches = new ArrayList<>();
        for (long i = 0; i < count; i++) {
            batches.add(new Batch(BANKS, rings));
            batches.getLast().segment(0).set(new byte[BANKS.getFirst().bytesFor(blocks)], i * blocks, blocks, 1);
        }
        return batches;
    }

    private FrontEnd open(int limitSeconds, Consumer<String> driver) {
        Consumer<String> call = name -> {
            calls.add(name);
            driver.accept(name);
        };
        return new DeviceFrontEnd(
                "fake",
                List.of(new Fake("card", 1 << 30, 1 << 30, layout -> new Queue(layout, call))),
                BANKS,
                limitSeconds);
    }

    private record Fake(String name, long bufferBytes, long memoryBytes, Function<Layout, DeviceQueue> queues)
            implements ComputeDevice {
        @Override
        public DeviceQueue open(Layout layout) {
            return queues.apply(layout);
        }

        @Override
        public BackendException failure(String cause) {
            return new BackendException(cause);
        }
    }

    /** Gives the first block of each batch that batch's number as its power, counting from 1. */
    private final class Queue implements DeviceQueue {
        private final List<HostMemory> slots = new ArrayList<>();
        private final Consumer<String> call;
        private int started;

        Queue(Layout layout, Consumer<String> call) {
            this.call = call;
            call.accept("open");
            while (slots.size() < FrontEnd.DEVICE_BATCHES) {
                slots.add(new HostMemory(
                        ByteBuffer.allocate((int) Upload.maxBytes(layout)).order(ByteOrder.LITTLE_ENDIAN),
                        MemorySegment.ofArray(new byte[(int) Download.maxBytes(layout)])));
            }
        }

        @Override
        public HostMemory memory(int slot) {
            return slots.get(slot);
        }

        @Override
        public void start(int slot, Upload upload, Download download) {
            uploadBytes.add(upload.bytes());
            slots.get(slot).download().setAtIndex(ValueLayout.JAVA_FLOAT_UNALIGNED, download.peakWords(), ++started);
        }

        @Override
        public FrontEnd.Time finish(int slot) {
            call.accept("finish " + slot);
            return new FrontEnd.Time(0, 0);
        }

        @Override
        public void close() {
            call.accept("close");
            freed.countDown();
        }
    }
}
