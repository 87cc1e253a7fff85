package org.chirpgate.internal.kernels;

import java.util.List;
import java.util.Set;

/**
 * The back end and the devices that a user asks for.
 *
 * @param name a back end's, or {@code auto}
 * @param devices indices in the back end's list, which for {@code auto} is that of {@code opencl}; empty for the default
 */
public record BackendChoice(String name, List<Integer> devices) {
    /** Far more than one machine holds. */
    public static final int MAX_DEVICES = 64;

    public BackendChoice {
        devices = List.copyOf(devices);
        for (int index : devices) {
            if (index < 0 || index >= MAX_DEVICES) {
                throw new IllegalArgumentException("there is no device " + index + ": give an index from 0 to "
                        + (MAX_DEVICES - 1) + ", as 'chirpgate devices' lists them");
            }
        }
        if (Set.copyOf(devices).size() < devices.size()) {
            throw new IllegalArgumentException("the devices " + devices + " repeat an index: give each once");
        }
    }

    /** Returns a back end on its default devices. */
    public static BackendChoice of(String name) {
        return new BackendChoice(name, List.of());
    }

    public boolean isAuto() {
        return name.equals(Backends.AUTO);
    }
}
