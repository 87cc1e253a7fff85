package org.chirpgate.internal.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;

import java.util.List;
import org.junit.jupiter.api.Test;

class BackendsTest {
    private final FakeBackend tornado = new FakeBackend("tornado", "gpu A", "gpu B");

    private List<String> rivals(FakeBackend openCl, Integer... devices) {
        return Backends.rivals(List.of(openCl, tornado), List.of(devices)).stream()
                .map(Placement::label)
                .toList();
    }

    @Test
    void aBackEndTakesItsGpusOrItsFirstDeviceUnlessToldOtherwise() {
        FakeBackend mixed = new FakeBackend("x", "cpu", "gpu A", "gpu B");
        assertThat(Placement.of(mixed, List.of()).label()).isEqualTo("x on 1 (gpu A) and 2 (gpu B)");
        assertThat(Placement.of(mixed, List.of(2, 0)).label()).isEqualTo("x on 2 (gpu B) and 0 (cpu)");
        assertThat(Placement.of(new FakeBackend("x", "cpu", "simulator"), List.of())
                        .label())
                .isEqualTo("x on 0 (cpu)");
    }

    @Test
    void theRivalsAreEachGpuAndAllOfOpenClsTogether() {
        assertThat(rivals(new FakeBackend("opencl", "cpu", "gpu A", "gpu B")))
                .containsExactly(
                        "opencl on 1 (gpu A)",
                        "opencl on 2 (gpu B)",
                        "opencl on 1 (gpu A) and 2 (gpu B)",
                        "tornado on 0 (gpu A)",
                        "tornado on 1 (gpu B)");
    }

    @Test
    void withoutAGpuNoOtherDriverIsLoaded() {
        assertThat(rivals(new FakeBackend("opencl", "cpu"))).isEmpty();
        assertThat(rivals(new FakeBackend("opencl"))).isEmpty();
        assertThat(tornado.timesAsked).isZero();
    }

    @Test
    void namedDevicesAreTheOnlyRival() {
        FakeBackend openCl = new FakeBackend("opencl", "cpu", "gpu A");
        assertThat(rivals(openCl, 0)).containsExactly("opencl on 0 (cpu)");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> rivals(openCl, 2))
                .withMessage("opencl has no device 2: it has 0 (cpu) and 1 (gpu A)");
        assertThat(rivals(new FakeBackend("opencl"), 0)).as("without a driver").isEmpty();
    }

    @Test
    void withoutAGpuAutoTimesNothing() {
        List<Placement> rivals = Backends.rivals(List.of(new FakeBackend("opencl", "cpu")), List.of());
        List<BankPlan> banks =
                List.of(new BankPlan(2e6, Encoding.S16, List.of(new ChannelPlan(0, 125e3, List.of(7), false))));
        try (Workers workers = new Workers(1);
                FrontEnd opened = Backends.openAuto(rivals, banks, workers, placement -> fail("timed"))) {
            assertThat(opened.description()).startsWith("vector");
        }
    }

    @Test
    void anUnknownNameListsTheKnownOnes() {
        assertThatThrownBy(() -> Backends.named("cuda")).hasMessageContainingAll("cuda", "auto", "vector", "tornado");
    }
}
