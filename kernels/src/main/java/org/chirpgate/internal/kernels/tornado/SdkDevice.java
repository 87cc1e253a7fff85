package org.chirpgate.internal.kernels.tornado;

import java.util.List;
import java.util.stream.IntStream;
import org.chirpgate.internal.kernels.Backend;
import org.chirpgate.internal.kernels.BackendException;
import org.chirpgate.internal.kernels.device.ComputeDevice;
import org.chirpgate.internal.kernels.device.DeviceQueue;
import org.chirpgate.internal.kernels.device.DeviceThread;
import org.chirpgate.internal.kernels.device.Layout;
import org.chirpgate.internal.kernels.device.SignalHandlers;
import uk.ac.manchester.tornado.api.TornadoRuntime;
import uk.ac.manchester.tornado.api.common.TornadoDevice;
import uk.ac.manchester.tornado.api.enums.TornadoDeviceType;
import uk.ac.manchester.tornado.api.runtime.TornadoRuntimeProvider;

/** A device of one of the TornadoVM SDK's drivers. */
record SdkDevice(TornadoDevice device, Backend.Device description, long bufferBytes, long memoryBytes)
        implements ComputeDevice {
    /** Returns the devices of all drivers, or throws {@link BackendException} if there is none. */
    static List<SdkDevice> all() {
        // Otherwise a kernel that does not compile silently runs as plain Java.
        System.setProperty("tornado.recover.bailout", "False");
        // Otherwise a kernel's helpers may have no more than 600 nodes, which the channelizer's exceed.
        System.setProperty("tornado.compiler.fullInlining", "True");
        List<SdkDevice> devices =
                DeviceThread.ask("TornadoVM", "start", () -> SignalHandlers.keptDuring(SdkDevice::find));
        if (devices.isEmpty()) {
            throw new BackendException("TornadoVM has no device: install the GPU's driver, or PoCL to run on the CPU");
        }
        return devices;
    }

    @Override
    public String name() {
        return description.name();
    }

    @Override
    public DeviceQueue open(Layout layout) {
        return new TornadoQueue(device, layout);
    }

    @Override
    public BackendException failure(String cause) {
        return new BackendException("TornadoVM device " + name() + " " + cause + ": use --backend vector");
    }

    private static List<SdkDevice> find() {
        TornadoRuntime runtime = TornadoRuntimeProvider.getTornadoRuntime();
        List<TornadoDevice> devices = IntStream.range(0, runtime.getNumBackends())
                .mapToObj(runtime::getBackend)
                .flatMap(driver -> IntStream.range(0, driver.getNumDevices()).mapToObj(driver::getDevice))
                .toList();
        return IntStream.range(0, devices.size())
                .mapToObj(i -> describe(i, devices.get(i)))
                .toList();
    }

    private static SdkDevice describe(int index, TornadoDevice device) {
        Backend.Device description = new Backend.Device(
                index,
                device.getPhysicalDevice().getDeviceName().strip(),
                device.getDeviceType() == TornadoDeviceType.GPU,
                device.getTornadoVMBackend() + ", " + device.getPlatformName());
        return new SdkDevice(device, description, device.getMaxAllocMemory(), device.getMaxGlobalMemory());
    }
}
