package org.chirpgate.internal.kernels;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.chirpgate.internal.kernels.cpu.Arithmetic;
import org.chirpgate.internal.kernels.cpu.CpuBackend;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the back ends, and chooses among them. */
public final class Backends {
    public static final String AUTO = "auto";

    private static final String GPU_DEFAULT = "opencl";

    /** Stands in for a back end that this build or this JVM lacks. */
    private record Missing(String name, String cure) implements Backend {
        @Override
        public List<Device> devices() {
            throw new BackendException(cure);
        }

        @Override
        public FrontEnd open(List<Device> devices, List<BankPlan> banks, Workers workers) {
            throw new BackendException(cure);
        }
    }

    private Backends() {}

    /** Not a constant, because {@link #preload} runs before the command line has set up logging. */
    private static Logger log() {
        return LoggerFactory.getLogger(Backends.class);
    }

    /** Returns every back end, whether or not it can run here. */
    public static List<Backend> all() {
        List<Backend> found = new ArrayList<>(List.of(CpuBackend.REFERENCE, CpuBackend.VECTOR));
        for (Iterator<Backend> providers = ServiceLoader.load(Backend.class).iterator(); ; ) {
            try {
                if (!providers.hasNext()) {
                    break;
                }
                found.add(providers.next());
            } catch (ServiceConfigurationError e) {
                log().debug("a back end cannot be loaded: {}", e.getMessage());
            }
        }
        if (found.stream().noneMatch(backend -> backend.name().equals("tornado"))) {
            found.add(new Missing(
                    "tornado",
                    "the tornado back end needs the TornadoVM SDK for JDK 25: install it, set TORNADOVM_HOME and build"
                            + " again (docs/gpu.md)"));
        }
        return found;
    }

    /** Returns the back end of a name other than {@code auto}. */
    public static Backend named(String name) {
        List<Backend> all = all();
        for (Backend backend : all) {
            if (backend.name().equals(name)) {
                return backend;
            }
        }
        throw new IllegalArgumentException("there is no back end '" + name + "': use auto, "
                + String.join(", ", all.stream().map(Backend::name).toList()));
    }

    /** Returns the name of the back end that {@code auto} tries first. */
    public static String automatic() {
        return preferred().name();
    }

    private static Backend preferred() {
        for (Backend backend : all()) {
            if (backend.name().equals(GPU_DEFAULT) && backend.hasGpu()) {
                return backend;
            }
        }
        return cpu();
    }

    /** Has the vector kernels compiled on another thread, while the caller is still reading its arguments. */
    public static void preload() {
        Thread.ofPlatform().daemon().name("preload").start(Arithmetic::prime);
    }

    /** Returns the fastest back end that needs no device. */
    public static Backend cpu() {
        try {
            CpuBackend.VECTOR.devices();
            return CpuBackend.VECTOR;
        } catch (BackendException e) {
            log().warn("using the slow reference back end, because {}", e.getMessage());
            return CpuBackend.REFERENCE;
        }
    }

    /**
     * Opens a back end on all its GPUs or, if it has none, on its first device. Only {@code auto} falls back.
     *
     * @throws BackendException if it cannot run here, or gets the self-check wrong
     */
    public static FrontEnd open(String name, List<BankPlan> banks, Workers workers) {
        if (!name.equals(AUTO)) {
            return open(named(name), banks, workers);
        }
        Backend first = preferred();
        try {
            return open(first, banks, workers);
        } catch (BackendException e) {
            log().warn("{}; going on without the GPU", e.getMessage());
            return open(cpu(), banks, workers);
        }
    }

    /** Opens one back end as {@link #open(String, List, Workers)} does. */
    public static FrontEnd open(Backend backend, List<BankPlan> banks, Workers workers) {
        List<Backend.Device> all = backend.devices();
        List<Backend.Device> gpus = all.stream().filter(Backend.Device::gpu).toList();
        List<Backend.Device> devices = gpus.isEmpty() ? all.subList(0, 1) : gpus;
        if (!(backend instanceof CpuBackend)) {
            for (Backend.Device device : devices) {
                Comparison.selfCheck(backend, device, banks, workers);
            }
        }
        return backend.open(devices, banks, workers);
    }
}
