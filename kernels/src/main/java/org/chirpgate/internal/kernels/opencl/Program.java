package org.chirpgate.internal.kernels.opencl;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Encoding;
import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.kernels.Windows;
import org.chirpgate.internal.kernels.device.PeakWords;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_context;
import org.jocl.cl_device_id;
import org.jocl.cl_kernel;
import org.jocl.cl_program;

/** The kernels, compiled for one device. */
final class Program implements AutoCloseable {
    /** A work-group transforms this many points at once. */
    static final int TILE = 4096;

    /** The lanes of a work-group, which its work-items share out. */
    static final int LANES = 256;

    private static final List<String> SOURCES =
            List.of("common.cl", "fft.cl", "channelize.cl", "search.cl", "rings.cl");

    /** The kernels, by their names in the sources. */
    enum Kernel {
        TRANSFORM,
        VOTE,
        PICK,
        MEASURE,
        CORRELATE,
        SUBTRACT
    }

    private final ClDevice device;
    private final int group;
    private final cl_program program;
    private final Map<Kernel, cl_kernel> kernels = new EnumMap<>(Kernel.class);

    private Program(ClDevice device, cl_context context, int group) {
        this.device = device;
        this.group = group;
        int[] status = new int[1];
        program = CL.clCreateProgramWithSource(context, 1, new String[] {source()}, null, status);
        device.check(status[0], "take the kernels' source");
    }

    /** Compiles for the device's work-group size, or a smaller one where the kernels' registers allow no more. */
    static Program build(ClDevice device, cl_context context) {
        for (int group = device.group(); ; group /= 2) {
            Program built = new Program(device, context, group);
            boolean fits = false;
            try {
                fits = built.compile() >= group || group == 1;
                if (fits) {
                    return built;
                }
            } finally {
                if (!fits) {
                    built.close();
                }
            }
        }
    }

    int group() {
        return group;
    }

    cl_kernel kernel(Kernel kernel) {
        return Objects.requireNonNull(kernels.get(kernel));
    }

    @Override
    public void close() {
        kernels.values().forEach(CL::clReleaseKernel);
        CL.clReleaseProgram(program);
    }

    /** Returns the largest work-group that every kernel can run in. */
    private long compile() {
        String options = "-cl-std=CL1.2 -w -DGROUP=" + group;
        if (CL.clBuildProgram(program, 1, new cl_device_id[] {device.id()}, options, null, null) != CL.CL_SUCCESS) {
            throw device.failure("could not compile the kernels (" + firstError() + ")");
        }
        long largest = Long.MAX_VALUE;
        for (Kernel name : Kernel.values()) {
            int[] status = new int[1];
            cl_kernel kernel = CL.clCreateKernel(program, name.name().toLowerCase(Locale.ROOT), status);
            device.check(status[0], "create a kernel");
            kernels.put(name, kernel);
            long[] size = new long[1];
            device.check(
                    CL.clGetKernelWorkGroupInfo(
                            kernel, device.id(), CL.CL_KERNEL_WORK_GROUP_SIZE, Sizeof.size_t, Pointer.to(size), null),
                    "report a kernel's limits");
            largest = Math.min(largest, size[0]);
        }
        return largest;
    }

    private String firstError() {
        long[] size = new long[1];
        CL.clGetProgramBuildInfo(program, device.id(), CL.CL_PROGRAM_BUILD_LOG, 0, null, size);
        byte[] log = new byte[(int) size[0] + 1];
        CL.clGetProgramBuildInfo(program, device.id(), CL.CL_PROGRAM_BUILD_LOG, log.length, Pointer.to(log), null);
        return new String(log, StandardCharsets.UTF_8)
                .lines()
                .filter(line -> line.toLowerCase(Locale.ROOT).contains("error"))
                .map(line -> line.replaceAll("\\p{Cntrl}+", " ").strip())
                .findFirst()
                .orElse("its compiler gave no reason");
    }

    /** Returns the sources, after the constants that they share with the host. */
    private static String source() {
        StringBuilder text = new StringBuilder();
        define(text, "TILE", TILE);
        define(text, "TILE_BITS", Integer.numberOfTrailingZeros(TILE));
        define(text, "LANES", LANES);
        define(text, "GUARD_DIVISOR", BankPlan.GUARD_DIVISOR);
        define(text, "FLOAT_LIMIT", Encoding.FLOAT_LIMIT);
        define(text, "WINDOWS", Search.WINDOWS);
        define(text, "MAX_PEAKS", Search.MAX_PEAKS);
        define(text, "VOTE_CAP", Search.VOTE_CAP);
        define(text, "ROUNDER", Search.ROUNDER);
        define(text, "SILENCE", Search.SILENCE);
        define(text, "BIN_BITS", PeakWords.BIN_BITS);
        define(text, "WINDOW_CAPACITY", Windows.CAPACITY);
        define(text, Encoding.values());
        define(text, Channelizer.Step.values());
        define(text, Channelizer.Pass.values());
        for (String name : SOURCES) {
            try (InputStream in = Objects.requireNonNull(Program.class.getResourceAsStream(name), name)) {
                text.append("#line 1 \"").append(name).append("\"\n");
                text.append(new String(in.readAllBytes(), StandardCharsets.UTF_8));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return text.toString();
    }

    private static void define(StringBuilder text, String name, Number value) {
        String literal = value instanceof Float real ? Float.toHexString(real) + "f" : value.toString();
        text.append("#define ").append(name).append(' ').append(literal).append('\n');
    }

    private static void define(StringBuilder text, Enum<?>[] constants) {
        for (Enum<?> constant : constants) {
            define(text, constant.name(), Jobs.code(constant));
        }
    }
}
