package org.chirpgate.internal.kernels.opencl;

import java.io.File;
import java.util.List;
import java.util.stream.IntStream;
import org.chirpgate.internal.kernels.Backend;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.FrontEnd;
import org.chirpgate.internal.kernels.Workers;
import org.chirpgate.internal.kernels.device.DeviceFrontEnd;

/** Runs the kernels on OpenCL 1.2 devices. Nothing native is loaded before {@link #devices} is called. */
public final class OpenClBackend implements Backend {
    @Override
    public String name() {
        return "opencl";
    }

    @Override
    public boolean hasGpu() {
        boolean linux = System.getProperty("os.name").equals("Linux");
        return (!linux || GpuHints.found(new File("/"), System.getenv())) && Backend.super.hasGpu();
    }

    @Override
    public List<Device> devices() {
        List<ClDevice> found = ClDevice.all();
        return IntStream.range(0, found.size())
                .mapToObj(i -> new Device(
                        i, found.get(i).name(), found.get(i).gpu(), found.get(i).details()))
                .toList();
    }

    @Override
    public FrontEnd open(List<Device> devices, List<BankPlan> banks, Workers workers) {
        List<ClDevice> found = ClDevice.all();
        return new DeviceFrontEnd(
                name(),
                devices.stream().map(device -> found.get(device.index())).toList(),
                banks);
    }
}
