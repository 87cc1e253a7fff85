package org.chirpgate.internal.kernels.tornado;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.chirpgate.internal.kernels.Backend;
import org.chirpgate.internal.kernels.BackendException;
import org.chirpgate.internal.kernels.device.SignalHandlers;
import uk.ac.manchester.tornado.api.TornadoRuntime;
import uk.ac.manchester.tornado.api.common.TornadoDevice;
import uk.ac.manchester.tornado.api.enums.TornadoDeviceType;
import uk.ac.manchester.tornado.api.runtime.TornadoRuntimeProvider;

/** TornadoVM's runtime: its devices, and its failures as one line. */
final class Sdk {
    private Sdk() {}

    /** Returns the devices of all the SDK's drivers. */
    static List<TornadoDevice> devices() {
        // Otherwise a kernel that does not compile silently runs as plain Java.
        System.setProperty("tornado.recover.bailout", "False");
        List<TornadoDevice> devices = guarded(
                "start",
                () -> SignalHandlers.keptDuring(() -> {
                    TornadoRuntime runtime = TornadoRuntimeProvider.getTornadoRuntime();
                    return IntStream.range(0, runtime.getNumBackends())
                            .mapToObj(runtime::getBackend)
                            .flatMap(driver ->
                                    IntStream.range(0, driver.getNumDevices()).mapToObj(driver::getDevice))
                            .toList();
                }));
        if (devices.isEmpty()) {
            throw new BackendException("TornadoVM has no device: install the GPU's driver, or PoCL to run on the CPU");
        }
        return devices;
    }

    static List<Backend.Device> describeDevices() {
        List<TornadoDevice> devices = devices();
        return IntStream.range(0, devices.size())
                .mapToObj(i -> new Backend.Device(
                        i,
                        devices.get(i).getPhysicalDevice().getDeviceName().strip(),
                        devices.get(i).getDeviceType() == TornadoDeviceType.GPU,
                        devices.get(i).getTornadoVMBackend() + ", "
                                + devices.get(i).getPlatformName()))
                .toList();
    }

    /** Calls the SDK, which reports some faults of a driver as errors. */
    static <T> T guarded(String action, Supplier<T> call) {
        try {
            return call.get();
        } catch (VirtualMachineError e) {
            throw e;
        } catch (RuntimeException | Error e) {
            Throwable root = e;
            while (root.getCause() != null) {
                root = root.getCause();
            }
            String reason = root.getMessage() == null ? root.toString() : root.getMessage();
            throw new BackendException(
                    "TornadoVM could not " + action + " ("
                            + reason.strip().lines().findFirst().orElse("").replaceAll("\\p{Cntrl}(\\[[0-9;]*m)?", "")
                            + "): check its SDK and the device's driver, or use --backend vector",
                    e);
        }
    }
}
