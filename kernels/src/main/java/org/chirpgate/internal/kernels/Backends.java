package org.chirpgate.internal.kernels;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.function.ToLongFunction;
import org.chirpgate.internal.kernels.cpu.Arithmetic;
import org.chirpgate.internal.kernels.cpu.CpuBackend;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the back ends, and opens the one that a user asks for. */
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
        return named(all(), name);
    }

    private static Backend named(List<Backend> all, String name) {
        for (Backend backend : all) {
            if (backend.name().equals(name)) {
                return backend;
            }
        }
        throw new IllegalArgumentException("there is no back end '" + name + "': use auto, "
                + String.join(", ", all.stream().map(Backend::name).toList()));
    }

    /** Returns what {@code auto} means where there is no plan to time: {@code opencl} if it has a GPU, or the CPU. */
    public static String automatic() {
        return (named(GPU_DEFAULT).hasGpu() ? named(GPU_DEFAULT) : cpu()).name();
    }

    /**
     * Returns what {@code auto} times against the CPU: the devices of {@code opencl} that the user has named, together;
     * or else each GPU of each back end, and all those of {@code opencl} together.
     *
     * @throws IllegalArgumentException if there is no such device
     */
    public static List<Placement> rivals(List<Integer> devices) {
        return rivals(all(), devices);
    }

    static List<Placement> rivals(List<Backend> backends, List<Integer> devices) {
        Backend openCl = named(backends, GPU_DEFAULT);
        List<Placement> rivals = new ArrayList<>();
        try {
            if (!devices.isEmpty()) {
                rivals.add(Placement.of(openCl, devices));
            } else if (openCl.hasGpu()) {
                // Only now are the others asked, as they would load their drivers to find nothing.
                for (Backend backend : backends) {
                    if (backend.hasGpu()) {
                        Placement gpus = Placement.of(backend, List.of());
                        gpus.devices().forEach(gpu -> rivals.add(new Placement(backend, List.of(gpu))));
                        if (backend.equals(openCl) && gpus.devices().size() > 1) {
                            rivals.add(gpus);
                        }
                    }
                }
            }
        } catch (BackendException e) {
            log().warn("{}; going on without it", e.getMessage());
        }
        return rivals;
    }

    /** Has the vector kernels compiled on another thread, while the caller does its other preparations. */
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
     * Fails as {@link #open(BackendChoice, List, Workers, ToLongFunction)} would for a back end or a device that is not
     * there, for callers that have long work to do before that.
     */
    public static void requirePresent(BackendChoice choice) {
        if (!choice.isAuto()) {
            Placement.of(named(choice.name()), choice.devices());
        } else if (!choice.devices().isEmpty()) {
            rivals(choice.devices());
        }
    }

    /**
     * Opens what a user asks for. Only {@code auto} falls back.
     *
     * @param timer measures the nanoseconds that a second of air takes, where {@code auto} has a choice
     * @throws IllegalArgumentException if there is no such back end or device
     * @throws BackendException if it cannot run here, or gets the self-check wrong
     */
    public static FrontEnd open(
            BackendChoice choice, List<BankPlan> banks, Workers workers, ToLongFunction<Placement> timer) {
        if (!choice.isAuto()) {
            return Placement.of(named(choice.name()), choice.devices()).open(banks, workers);
        }
        return openAuto(rivals(choice.devices()), banks, workers, timer);
    }

    static FrontEnd openAuto(
            List<Placement> rivals, List<BankPlan> banks, Workers workers, ToLongFunction<Placement> timer) {
        Placement cpu = Placement.of(cpu(), List.of());
        if (rivals.isEmpty()) {
            log().debug("auto picks {}, as there is no GPU", cpu.label());
            return cpu.open(banks, workers);
        }
        TimingCache cache = new TimingCache(TimingCache.locate(System.getenv(), System.getProperty("user.home")));
        return new AutoBackend(cpu, rivals, timer, cache, log()).open(banks, workers);
    }

    /** Opens a back end of a name other than {@code auto} on its default devices. */
    public static FrontEnd open(String name, List<BankPlan> banks, Workers workers) {
        return open(named(name), banks, workers);
    }

    /** Opens a back end on its default devices. */
    public static FrontEnd open(Backend backend, List<BankPlan> banks, Workers workers) {
        return Placement.of(backend, List.of()).open(banks, workers);
    }
}
