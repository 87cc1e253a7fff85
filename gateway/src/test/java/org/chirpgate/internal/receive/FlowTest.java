package org.chirpgate.internal.receive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.chirpgate.Scene.FREQ_HZ;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import org.chirpgate.Channel;
import org.chirpgate.Packet;
import org.chirpgate.SampleFormat;
import org.chirpgate.Scene;
import org.chirpgate.internal.kernels.Backends;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.Kernels;
import org.chirpgate.internal.kernels.Steps;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Channels that go at their own pace, one of them slow. */
class FlowTest {
    private static final int SLOW = 0;

    private final Scene scene = new Scene(
            500e3,
            SampleFormat.CS16,
            Channel.of(FREQ_HZ, 125e3).withSpreadingFactors(7, 7),
            Channel.of(FREQ_HZ + 150_000, 125e3).withSpreadingFactors(7, 7));
    private final List<Packet> packets = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aFailureOnOneChannelLosesNoFrameOfAnother(int threads) {
        scene.add(scene.next(7, 10).snrDb(0).startSeconds(0.6));
        scene.add(scene.next(7, 10).snrDb(0).startSeconds(2));
        try (Pipeline pipeline = watched(threads, (channel, batch) -> {
            if (channel != SLOW && batch.firstBlock() > 200) {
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
                watched(2, (channel, batch) -> blocks.addAndGet(channel == SLOW ? batch.blocks() : 0))) {
            for (int gap = 0; gap < 8; gap++) {
                pipeline.skip(0, 24_000);
            }
            if (!close) {
                pipeline.drain(0);
                assertThat(blocks).hasValue(107);
            }
        }
        assertThat(blocks).hasValue(107);
    }

    /** Returns a pipeline that shows each channel's batch to a watcher before it works on it. */
    private Pipeline watched(int threads, BiConsumer<Integer, Batch> watcher) {
        return new Pipeline(
                List.of(scene.radio()),
                (banks, workers) -> {
                    Kernels real = Backends.open("vector", banks, workers);
                    Steps steps = watched(real.steps().orElseThrow(), watcher);
                    return (Kernels) Proxy.newProxyInstance(
                            getClass().getClassLoader(),
                            new Class<?>[] {Kernels.class},
                            (proxy, method, args) ->
                                    method.getName().equals("steps") ? Optional.of(steps) : method.invoke(real, args));
                },
                false,
                threads,
                Techniques.ALL,
                packets::add);
    }

    private static Steps watched(Steps real, BiConsumer<Integer, Batch> watcher) {
        return new Steps() {
            @Override
            public void split(List<Batch> batches, int index, int worker) {
                real.split(batches, index, worker);
            }

            @Override
            public void advance(int channel, Batch batch, int worker) {
                LockSupport.parkNanos(channel == SLOW ? 10_000_000 : 0);
                watcher.accept(channel, batch);
                real.advance(channel, batch, worker);
            }
        };
    }
}
