package org.chirpgate.internal.kernels.opencl;

import static org.junit.jupiter.api.Assumptions.abort;

import java.util.Collections;
import java.util.List;
import org.chirpgate.internal.kernels.Backend;
import org.chirpgate.internal.kernels.BackendException;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.FrontEnd;
import org.chirpgate.internal.kernels.Workers;
import org.chirpgate.internal.kernels.device.DeviceFrontEnd;

/** Opens the first device so many times, as if it had other limits. A group of 0 keeps its own. */
public record Disguised(int copies, int group, long bufferBytes, long memoryBytes) implements Backend {
    public static final long PLENTY = 1L << 40;

    @Override
    public String name() {
        return "opencl";
    }

    @Override
    public List<Device> devices() {
        return new OpenClBackend().devices();
    }

    @Override
    public FrontEnd open(List<Device> devices, List<BankPlan> banks, Workers workers) {
        return new DeviceFrontEnd(name(), disguised(), banks);
    }

    /** Skips the test where there is no OpenCL. */
    List<ClDevice> disguised() {
        ClDevice real;
        try {
            real = ClDevice.all().getFirst();
        } catch (BackendException e) {
            return abort(e.getMessage());
        }
        ClDevice disguised = new ClDevice(
                real.id(),
                "disguised",
                false,
                real.driver(),
                group == 0 ? real.group() : group,
                bufferBytes,
                memoryBytes);
        return Collections.nCopies(copies, disguised);
    }
}
