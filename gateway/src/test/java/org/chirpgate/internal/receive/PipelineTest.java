package org.chirpgate.internal.receive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.chirpgate.Packet;
import org.chirpgate.SampleFormat;
import org.chirpgate.Scene;
import org.chirpgate.internal.kernels.BackendException;
import org.chirpgate.internal.kernels.Backends;
import org.chirpgate.internal.kernels.Kernels;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A device that fails in mid-run. */
class PipelineTest {
    private final Scene scene = new Scene(300e3, SampleFormat.CS16, Scene.channel(7, 7));
    private final List<Packet> packets = new ArrayList<>();

    PipelineTest() {
        for (int i = 0; i < 4; i++) {
            scene.add(scene.next(7, 10).snrDb(0).startSeconds(0.6 + 0.46 * i));
        }
    }

    @ParameterizedTest
    @CsvSource({"ingest, 9", "subtract, 2"})
    void autoGoesOnWithTheCpuAndKeepsTime(String kernel, int call) {
        try (Pipeline pipeline = failingAt(kernel, call, true)) {
            assertThat(pipeline.backend()).startsWith("reference");
            pipeline.push(0, scene.samples());
            assertThat(pipeline.backend()).startsWith("vector");
        }
        scene.assertExact(packets);
    }

    @Test
    void aNamedBackEndFailsButKeepsWhatItDecoded() {
        try (Pipeline pipeline = failingAt("ingest", 9, false)) {
            assertThatThrownBy(() -> pipeline.push(0, scene.samples())).hasMessage("device lost");
            assertThatThrownBy(pipeline::flush).hasMessageContaining("has failed");
        }
        assertThat(Scene.good(packets)).isEqualTo(Scene.payloads(scene.frames().subList(0, 1)));
    }

    private Pipeline failingAt(String kernel, int call, boolean auto) {
        AtomicInteger calls = new AtomicInteger();
        return new Pipeline(
                List.of(scene.radio()),
                (banks, workers) -> {
                    Kernels real = Backends.open("reference", banks, workers);
                    return (Kernels) Proxy.newProxyInstance(
                            getClass().getClassLoader(), new Class<?>[] {Kernels.class}, (proxy, method, args) -> {
                                if (method.getName().equals(kernel) && calls.incrementAndGet() >= call) {
                                    throw new BackendException("device lost");
                                }
                                if (method.getName().equals("steps")) {
                                    return Optional.empty();
                                }
                                try {
                                    return method.invoke(real, args);
                                } catch (InvocationTargetException e) {
                                    throw e.getCause();
                                }
                            });
                },
                auto,
                2,
                Techniques.ALL,
                packets::add);
    }
}
