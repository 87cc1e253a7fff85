package org.chirpgate.internal.receive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.chirpgate.Scene.FREQ_HZ;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.chirpgate.Channel;
import org.chirpgate.Packet;
import org.chirpgate.SampleFormat;
import org.chirpgate.Scene;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.kernels.BackendException;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.FrontEnd;
import org.chirpgate.internal.kernels.Segment;
import org.chirpgate.internal.kernels.Workers;
import org.chirpgate.internal.lora.Techniques;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Batches in flight on a device, channels that go at their own pace, and failures of either. */
class DriveTest {
    private static final int SLOW = 0;

    private final Scene scene = new Scene(
            600e3,
            SampleFormat.CS16,
            Channel.of(FREQ_HZ, 125e3).withSpreadingFactors(7, 7),
            Channel.of(FREQ_HZ + 150_000, 125e3).withSpreadingFactors(7, 7));
    private final List<Packet> packets = new ArrayList<>();
    private FakeDevice device;

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aDeviceHasSeveralBatchesInFlightAndIsAwaitedOnceForEach(int threads) {
        fourFrames();
        try (Pipeline pipeline = open(FakeDevice::new, false, threads)) {
            pipeline.push(0, scene.samples());
        }
        scene.assertExact(packets);
        assertThat(device.mostInFlight).isEqualTo(FrontEnd.DEVICE_BATCHES);
        assertThat(device.waits).isEqualTo(device.submits);
    }

    /** The device is lost in the middle of the second frame's data, from 1.06 to 1.8 s. */
    @ParameterizedTest
    @CsvSource({"true, 20", "false, 17"})
    void autoGoesOnWithTheCpuAndLosesNotEvenTheFrameInFlight(boolean onSubmit, int call) {
        scene.add(scene.next(7, 10).snrDb(0).startSeconds(0.6));
        scene.add(scene.next(7, 255).codingRate(8).snrDb(0).startSeconds(1.06));
        scene.add(scene.next(7, 10).snrDb(0).startSeconds(2));
        try (Pipeline pipeline = failingAt(onSubmit, call, true)) {
            assertThat(pipeline.backend()).isEqualTo("fake");
            pipeline.push(0, scene.samples());
            assertThat(pipeline.backend()).startsWith("vector");
        }
        scene.assertExact(packets);
    }

    @Test
    void aNamedBackEndFailsButKeepsWhatItDecoded() {
        fourFrames();
        try (Pipeline pipeline = failingAt(false, 14, false)) {
            assertThatThrownBy(() -> pipeline.push(0, scene.samples())).hasMessage("device lost");
            assertThatThrownBy(pipeline::flush).hasMessageContaining("has failed");
        }
        assertThat(Scene.good(packets)).isEqualTo(Scene.payloads(scene.frames().subList(0, 1)));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aFailureOnOneChannelLosesNoFrameOfAnother(int threads) {
        scene.add(scene.next(7, 10).snrDb(0).startSeconds(0.6));
        scene.add(scene.next(7, 10).snrDb(0).startSeconds(2));
        try (Pipeline pipeline = watched(threads, (channel, segment) -> {
            if (channel != SLOW && segment.firstBlock() > 200) {
                throw new IllegalStateException("broken");
            }
        })) {
            assertThatThrownBy(() -> pipeline.push(0, scene.samples())).hasMessage("broken");
        }
        assertThat(Scene.good(packets)).isEqualTo(Scene.payloads(scene.frames().subList(0, 1)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void drainAndCloseWaitForTheSilenceOfShortGaps(boolean close) {
        AtomicLong blocks = new AtomicLong();
        try (Pipeline pipeline =
                watched(2, (channel, segment) -> blocks.addAndGet(channel == SLOW ? segment.blocks() : 0))) {
            for (int gap = 0; gap < 8; gap++) {
                pipeline.skip(0, 28_800);
            }
            if (!close) {
                pipeline.drain(0);
                assertThat(blocks).hasValue(107);
            }
        }
        assertThat(blocks).hasValue(107);
    }

    private void fourFrames() {
        for (int i = 0; i < 4; i++) {
            scene.add(scene.next(7, 10).snrDb(0).startSeconds(0.6 + 0.46 * i));
        }
    }

    private Pipeline failingAt(boolean onSubmit, int call, boolean auto) {
        return open(
                (banks, workers) -> new FakeDevice(banks, workers) {
                    @Override
                    public void submit(Batch batch) {
                        failIf(onSubmit && submits + 1 >= call);
                        super.submit(batch);
                    }

                    @Override
                    public void await(Batch batch) {
                        failIf(!onSubmit && waits + 1 >= call);
                        super.await(batch);
                    }
                },
                auto,
                2);
    }

    private static void failIf(boolean lost) {
        if (lost) {
            throw new BackendException("device lost");
        }
    }

    /** Returns a pipeline with one slow channel, which shows each channel's blocks to a watcher before they are collected. */
    private Pipeline watched(int threads, BiConsumer<Integer, Segment> watcher) {
        return open(
                (banks, workers) -> new FakeDevice(banks, workers) {
                    @Override
                    public boolean isDone(Batch batch) {
                        return true;
                    }

                    @Override
                    public void collect(Batch batch, int channel, int worker) {
                        LockSupport.parkNanos(channel == SLOW ? 10_000_000 : 0);
                        watcher.accept(channel, batch.channel(channel).segment());
                        super.collect(batch, channel, worker);
                    }
                },
                false,
                threads);
    }

    private Pipeline open(BiFunction<List<BankPlan>, Workers, FakeDevice> opener, boolean auto, int threads) {
        return new Pipeline(
                List.of(RadioDescription.of(scene.radio())),
                (banks, workers) -> {
                    device = opener.apply(banks, workers);
                    return device;
                },
                auto,
                threads,
                Techniques.ALL,
                heard -> packets.add((Packet) heard.packet()));
    }
}
