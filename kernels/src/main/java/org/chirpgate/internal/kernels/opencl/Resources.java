package org.chirpgate.internal.kernels.opencl;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Deque;
import org.chirpgate.internal.kernels.device.Kernel;
import org.jocl.CL;
import org.jocl.cl_command_queue;
import org.jocl.cl_kernel;
import org.jocl.cl_mem;

/** Makes queues, buffers and kernels on a device. It checks every call, and frees all that it made. */
final class Resources implements AutoCloseable {
    /** Host memory that the device reaches without a copy in the driver. */
    record Pinned(cl_mem memory, ByteBuffer bytes) {}

    private final ClDevice device;
    private final Program program;

    /** How to free what has been made, newest first. */
    private final Deque<Runnable> releases = new ArrayDeque<>();

    Resources(ClDevice device, Program program) {
        this.device = device;
        this.program = program;
    }

    // Its successor needs OpenCL 2.0.
    @SuppressWarnings("deprecation")
    cl_command_queue queue(long properties) {
        int[] status = new int[1];
        cl_command_queue queue = CL.clCreateCommandQueue(program.context(), device.id(), properties, status);
        device.check(status[0], "create a queue");
        releases.push(() -> CL.clReleaseCommandQueue(queue));
        return queue;
    }

    cl_kernel kernel(Kernel name) {
        cl_kernel kernel = program.create(name);
        releases.push(() -> CL.clReleaseKernel(kernel));
        return kernel;
    }

    cl_mem allocate(long bytes) {
        return create(CL.CL_MEM_READ_WRITE, bytes);
    }

    Pinned pin(cl_command_queue queue, long bytes) {
        cl_mem memory = create(CL.CL_MEM_ALLOC_HOST_PTR, bytes);
        int[] status = new int[1];
        ByteBuffer mapped = CL.clEnqueueMapBuffer(
                queue, memory, true, CL.CL_MAP_READ | CL.CL_MAP_WRITE, 0, bytes, 0, null, null, status);
        device.check(status[0], "pin host memory");
        releases.push(() -> {
            Transfers.unmap(queue, memory, mapped);
            CL.clFinish(queue);
        });
        return new Pinned(memory, mapped.order(ByteOrder.LITTLE_ENDIAN));
    }

    /** Errors are ignored here, because a device that has failed must still be let go. */
    @Override
    public void close() {
        while (!releases.isEmpty()) {
            releases.pop().run();
        }
    }

    private cl_mem create(long flags, long bytes) {
        int[] status = new int[1];
        cl_mem buffer = CL.clCreateBuffer(program.context(), flags, bytes, null, status);
        device.check(status[0], "allocate " + bytes + " bytes");
        releases.push(() -> CL.clReleaseMemObject(buffer));
        return buffer;
    }
}
