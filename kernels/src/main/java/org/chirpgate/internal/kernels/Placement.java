package org.chirpgate.internal.kernels;

import java.util.List;
import java.util.stream.Collectors;
import org.chirpgate.internal.kernels.cpu.CpuBackend;

/** A back end on some of its devices: one place where the front end can run. */
public record Placement(Backend backend, List<Backend.Device> devices) {
    /**
     * Finds devices by their indices. With no index, it takes all the GPUs or, if there is none, the first device.
     *
     * @throws IllegalArgumentException if the back end has no such device
     * @throws BackendException if it cannot run here
     */
    public static Placement of(Backend backend, List<Integer> indices) {
        List<Backend.Device> all = backend.devices();
        if (indices.isEmpty()) {
            List<Backend.Device> gpus = all.stream().filter(Backend.Device::gpu).toList();
            return new Placement(backend, gpus.isEmpty() ? all.subList(0, 1) : gpus);
        }
        for (int index : indices) {
            if (index >= all.size()) {
                throw new IllegalArgumentException(
                        backend.name() + " has no device " + index + ": it has " + names(all));
            }
        }
        return new Placement(backend, indices.stream().map(all::get).toList());
    }

    /**
     * Opens the front end. Any but the CPU's must first pass the self-check, on these very banks and devices.
     *
     * @throws BackendException if it cannot run there, or gets the self-check wrong
     */
    public FrontEnd open(List<BankPlan> banks, Workers workers) {
        if (!(backend instanceof CpuBackend)) {
            Comparison.selfCheck(this, banks, workers);
        }
        return backend.open(devices, banks, workers);
    }

    /** Returns such words as {@code vector} or {@code opencl on 0 (its name)}. */
    public String label() {
        return backend instanceof CpuBackend ? backend.name() : backend.name() + " on " + names(devices);
    }

    private static String names(List<Backend.Device> devices) {
        return devices.stream()
                .map(device -> device.index() + " (" + device.name() + ")")
                .collect(Collectors.joining(" and "));
    }
}
