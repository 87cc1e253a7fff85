package org.chirpgate.internal.kernels;

import java.util.List;

/** A way to run the kernels. {@link Backends} finds the implementations with {@link java.util.ServiceLoader}. */
public interface Backend {
    /** Returns the name that {@code --backend} takes. */
    String name();

    /**
     * Returns what this back end can run on here: at least one device.
     *
     * @throws BackendException if there is none; the message says what to install
     */
    List<Device> devices();

    /** Returns whether a real GPU is among its devices. {@code auto} asks on every start, so this should be cheap. */
    default boolean hasGpu() {
        try {
            return devices().stream().anyMatch(Device::gpu);
        } catch (BackendException e) {
            return false;
        }
    }

    /**
     * Opens a front end on some of the {@link #devices}, sharing the work where several are given.
     *
     * @throws BackendException if it cannot run there
     */
    FrontEnd open(List<Device> devices, List<BankPlan> banks, Workers workers);

    /**
     * Something that runs kernels.
     *
     * @param index its place in its back end's list
     * @param gpu whether it is a real GPU rather than a CPU or a simulator
     * @param details limits and versions, for people to read
     */
    record Device(int index, String name, boolean gpu, String details) {}
}
