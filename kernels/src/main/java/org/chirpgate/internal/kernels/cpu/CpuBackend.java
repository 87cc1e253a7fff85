package org.chirpgate.internal.kernels.cpu;

import java.util.List;
import org.chirpgate.internal.kernels.Backend;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.FrontEnd;
import org.chirpgate.internal.kernels.Workers;

/** The two back ends that need nothing but Java. */
public final class CpuBackend implements Backend {
    public static final CpuBackend REFERENCE = new CpuBackend();
    public static final CpuBackend VECTOR = new CpuBackend();

    private CpuBackend() {}

    @Override
    public String name() {
        return this == VECTOR ? "vector" : "reference";
    }

    @Override
    public List<Device> devices() {
        String cores = Runtime.getRuntime().availableProcessors() + " cores, " + System.getProperty("os.arch");
        return List.of(new Device(0, "CPU", false, means() + ", " + cores));
    }

    @Override
    public FrontEnd open(List<Device> devices, List<BankPlan> banks, Workers workers) {
        return new CpuFrontEnd(
                name() + " (" + means() + ")",
                banks,
                workers,
                this == VECTOR ? Arithmetic::vector : Arithmetic::reference);
    }

    private String means() {
        if (this == REFERENCE) {
            return "JTransforms";
        }
        VectorModule.require();
        return Lanes.LANES * Float.SIZE + "-bit";
    }
}
