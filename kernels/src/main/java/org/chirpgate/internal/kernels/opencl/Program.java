package org.chirpgate.internal.kernels.opencl;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.chirpgate.internal.kernels.device.Kernel;
import org.chirpgate.internal.kernels.device.SignalHandlers;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_context;
import org.jocl.cl_device_id;
import org.jocl.cl_kernel;
import org.jocl.cl_program;

/** The kernels compiled for one device, with the context that they belong to. Both last as long as the process. */
final class Program {
    private record Variant(cl_device_id device, int group) {}

    private static final Map<Variant, Program> BUILT = new HashMap<>();

    private final ClDevice device;
    private final cl_context context;
    private final int group;
    private final cl_program program;

    private Program(ClDevice device, cl_context context, int group) {
        this.device = device;
        this.context = context;
        this.group = group;
        int[] status = new int[1];
        program = CL.clCreateProgramWithSource(context, 1, new String[] {KernelSource.text()}, null, status);
        device.check(status[0], "take the kernels' source");
    }

    /** Builds a device's program, unless that has been done. */
    static synchronized Program of(ClDevice device) {
        return BUILT.computeIfAbsent(
                new Variant(device.id(), device.group()), key -> SignalHandlers.keptDuring(() -> open(device)));
    }

    cl_context context() {
        return context;
    }

    int group() {
        return group;
    }

    /** Returns a new handle, which the caller releases. It holds arguments, so queues cannot share one. */
    cl_kernel create(Kernel kernel) {
        int[] status = new int[1];
        cl_kernel handle = CL.clCreateKernel(program, kernel.name().toLowerCase(Locale.ROOT), status);
        device.check(status[0], "create a kernel");
        return handle;
    }

    private static Program open(ClDevice device) {
        int[] status = new int[1];
        cl_context context = CL.clCreateContext(null, 1, new cl_device_id[] {device.id()}, null, null, status);
        device.check(status[0], "be opened");
        try {
            return build(device, context);
        } catch (RuntimeException e) {
            CL.clReleaseContext(context);
            throw e;
        }
    }

    /** Compiles for the device's work-group size, or a smaller one where the kernels' registers allow no more. */
    private static Program build(ClDevice device, cl_context context) {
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
                    CL.clReleaseProgram(built.program);
                }
            }
        }
    }

    /** Returns the largest work-group that every kernel can run in. */
    private long compile() {
        String options = "-cl-std=CL1.2 -w -DGROUP=" + group;
        if (CL.clBuildProgram(program, 1, new cl_device_id[] {device.id()}, options, null, null) != CL.CL_SUCCESS) {
            throw device.failure("could not compile the kernels (" + firstError() + ")");
        }
        long largest = Long.MAX_VALUE;
        for (Kernel name : Kernel.values()) {
            cl_kernel kernel = create(name);
            long[] size = new long[1];
            int status = CL.clGetKernelWorkGroupInfo(
                    kernel, device.id(), CL.CL_KERNEL_WORK_GROUP_SIZE, Sizeof.size_t, Pointer.to(size), null);
            CL.clReleaseKernel(kernel);
            device.check(status, "report a kernel's limits");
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
}
