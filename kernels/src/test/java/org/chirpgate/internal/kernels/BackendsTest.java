package org.chirpgate.internal.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.List;
import org.chirpgate.internal.kernels.cpu.CpuBackend;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BackendsTest {
    private static final List<BankPlan> BANKS =
            List.of(new BankPlan(2e6, Encoding.S16, List.of(new ChannelPlan(0, 125e3, List.of(7, 8), false))));

    /** The vector back end with one kernel that silently does nothing. */
    private record Faulty(String broken) implements Backend {
        @Override
        public String name() {
            return "faulty";
        }

        @Override
        public List<Device> devices() {
            return List.of(new Device(0, "faulty", true, ""));
        }

        @Override
        public FrontEnd open(List<Device> devices, List<BankPlan> banks, Workers workers) {
            FrontEnd real = CpuBackend.VECTOR.open(devices, banks, workers);
            return (FrontEnd) Proxy.newProxyInstance(
                    getClass().getClassLoader(),
                    new Class<?>[] {FrontEnd.class},
                    (proxy, method, args) -> method.isDefault()
                            ? InvocationHandler.invokeDefault(proxy, method, args)
                            : method.getName().equals(broken) ? null : method.invoke(real, args));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"submit", "collect"})
    void theSelfCheckCatchesAKernelThatFailsSilently(String kernel) {
        assertThatThrownBy(() -> Backends.open(new Faulty(kernel), BANKS, new Workers(1)))
                .isInstanceOf(BackendException.class)
                .hasMessageContaining("disagrees with the reference");
    }

    @Test
    void aSoundBackEndPassesTheSelfCheck() {
        try (FrontEnd kernels = Backends.open(new Faulty("nothing"), BANKS, new Workers(1))) {
            assertThat(kernels.description()).startsWith("vector");
        }
    }

    @Test
    void anUnknownNameListsTheKnownOnes() {
        assertThatThrownBy(() -> Backends.named("cuda")).hasMessageContainingAll("cuda", "auto", "vector", "tornado");
    }
}
