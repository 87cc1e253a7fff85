package org.chirpgate.internal.kernels.tornado;

import java.util.List;
import org.chirpgate.internal.kernels.Backend;
import org.chirpgate.internal.kernels.BackendException;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.FrontEnd;
import org.chirpgate.internal.kernels.Workers;
import org.chirpgate.internal.kernels.device.DeviceFrontEnd;
import org.chirpgate.internal.kernels.opencl.OpenClBackend;

/** Runs the front end on one TornadoVM device. It names no type of the SDK, so it loads in a JVM that lacks it. */
public final class TornadoBackend implements Backend {
    @Override
    public String name() {
        return "tornado";
    }

    @Override
    public List<Device> devices() {
        if (ModuleLayer.boot().findModule("tornado.runtime").isEmpty()) {
            throw new BackendException("the tornado back end needs the TornadoVM SDK for JDK 25: set TORNADOVM_HOME,"
                    + " or start Java with @$TORNADOVM_HOME/tornado-argfile (docs/gpu.md)");
        }
        if (onlyOpenCl()) {
            // This fails in one line where the SDK would complain on standard output.
            new OpenClBackend().devices();
        }
        return SdkDevice.all().stream().map(SdkDevice::description).toList();
    }

    @Override
    public FrontEnd open(List<Device> devices, List<BankPlan> banks, Workers workers) {
        return new DeviceFrontEnd(
                name(), List.of(SdkDevice.all().get(devices.getFirst().index())), banks);
    }

    /** Returns whether the SDK has no other driver. A driver may consist of several modules. */
    private static boolean onlyOpenCl() {
        return ModuleLayer.boot().modules().stream()
                .map(Module::getName)
                .filter(name -> name.startsWith("tornado.drivers.") && !name.endsWith(".common"))
                .allMatch(name -> name.startsWith("tornado.drivers.opencl"));
    }
}
