package org.chirpgate.internal.kernels;

import java.lang.reflect.Proxy;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.chirpgate.internal.kernels.cpu.CpuBackend;

/** The vector back end under another name, with made-up devices. Those whose names begin with "gpu" are GPUs. */
final class FakeBackend implements Backend {
    /** The indices of the devices that cannot be opened. */
    final Set<Integer> broken = new HashSet<>();

    String driver = "driver 1";
    int timesAsked;

    private final String name;
    private final List<String> deviceNames;

    FakeBackend(String name, String... deviceNames) {
        this.name = name;
        this.deviceNames = List.of(deviceNames);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public List<Device> devices() {
        timesAsked++;
        if (deviceNames.isEmpty()) {
            throw new BackendException("there is no driver");
        }
        return IntStream.range(0, deviceNames.size())
                .mapToObj(i ->
                        new Device(i, deviceNames.get(i), deviceNames.get(i).startsWith("gpu"), driver))
                .toList();
    }

    @Override
    public FrontEnd open(List<Device> devices, List<BankPlan> banks, Workers workers) {
        if (devices.stream().anyMatch(device -> broken.contains(device.index()))) {
            throw new BackendException("it is on fire");
        }
        FrontEnd real = CpuBackend.VECTOR.open(devices, banks, workers);
        String description = name + " " + devices.stream().map(Device::index).toList();
        return (FrontEnd) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {FrontEnd.class},
                (proxy, method, args) ->
                        method.getName().equals("description") ? description : method.invoke(real, args));
    }
}
