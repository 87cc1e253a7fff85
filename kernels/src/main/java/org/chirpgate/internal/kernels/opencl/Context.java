package org.chirpgate.internal.kernels.opencl;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.chirpgate.internal.kernels.device.SignalHandlers;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_command_queue;
import org.jocl.cl_context;
import org.jocl.cl_device_id;
import org.jocl.cl_kernel;
import org.jocl.cl_mem;

/**
 * An open device: its program, its memory and two queues, so that an upload can run beside the kernels. It checks every
 * call, frees all that it made, and serves one thread at a time.
 */
final class Context implements AutoCloseable {
    /** Host memory that the device reaches without a copy in the driver. */
    record Pinned(cl_mem memory, ByteBuffer bytes) {}

    private final ClDevice device;
    private final cl_context context;
    private final cl_command_queue compute;
    private final cl_command_queue uploads;
    private final Program program;

    /** How to free what has been made, oldest first. */
    private final List<Runnable> releases = new ArrayList<>();

    private final List<cl_mem> buffers = new ArrayList<>();
    private final List<Pinned> pins = new ArrayList<>();
    private long launches;

    Context(ClDevice device) {
        this.device = device;
        int[] status = new int[1];
        context = CL.clCreateContext(null, 1, new cl_device_id[] {device.id()}, null, null, status);
        device.check(status[0], "be opened");
        releases.add(() -> CL.clReleaseContext(context));
        try {
            compute = queue();
            uploads = queue();
            program = SignalHandlers.keptDuring(() -> Program.build(device, context));
            releases.add(program::close);
        } catch (RuntimeException e) {
            releases.reversed().forEach(Runnable::run);
            throw e;
        }
    }

    /** Returns the kernels launched so far. */
    long launches() {
        return launches;
    }

    cl_mem allocate(long bytes) {
        cl_mem buffer = create(CL.CL_MEM_READ_WRITE, bytes);
        buffers.add(buffer);
        return buffer;
    }

    cl_mem allocateZeros(long bytes) {
        cl_mem buffer = allocate(bytes);
        device.check(
                CL.clEnqueueFillBuffer(compute, buffer, Pointer.to(new int[1]), Sizeof.cl_int, 0, bytes, 0, null, null),
                "clear its memory");
        return buffer;
    }

    Pinned pin(int bytes) {
        cl_mem memory = create(CL.CL_MEM_ALLOC_HOST_PTR, bytes);
        int[] status = new int[1];
        ByteBuffer mapped = CL.clEnqueueMapBuffer(
                uploads, memory, true, CL.CL_MAP_READ | CL.CL_MAP_WRITE, 0, bytes, 0, null, null, status);
        if (status[0] != CL.CL_SUCCESS) {
            CL.clReleaseMemObject(memory);
        }
        device.check(status[0], "pin host memory");
        Pinned pinned = new Pinned(memory, mapped.order(ByteOrder.LITTLE_ENDIAN));
        pins.add(pinned);
        return pinned;
    }

    void free(cl_mem buffer) {
        buffers.remove(buffer);
        CL.clReleaseMemObject(buffer);
    }

    void free(Pinned pinned) {
        pins.removeIf(other -> other.memory().equals(pinned.memory()));
        Unmapper.unmap(uploads, pinned.memory(), pinned.bytes());
        CL.clReleaseMemObject(pinned.memory());
    }

    /** Writes to a buffer that no queued kernel uses. Those kernels run meanwhile. */
    void upload(Pointer from, cl_mem to, long offsetBytes, long bytes) {
        device.check(CL.clEnqueueWriteBuffer(uploads, to, true, offsetBytes, bytes, from, 0, null, null), "take data");
        // A blocking write promises only that the host's memory is free again.
        device.check(CL.clFinish(uploads), "take data");
    }

    /** Waits for the queued kernels, and reads the start of a buffer. */
    void download(cl_mem from, Pointer to, long bytes) {
        device.check(CL.clEnqueueReadBuffer(compute, from, true, 0, bytes, to, 0, null, null), "return results");
    }

    /** Starts a kernel on a table of jobs that has been uploaded, unless it is empty. */
    void launch(Program.Kernel name, cl_mem upload, Jobs jobs, cl_mem... arguments) {
        if (jobs.count() == 0) {
            return;
        }
        cl_kernel kernel = program.kernel(name);
        set(kernel, 0, Sizeof.cl_mem, Pointer.to(upload));
        set(kernel, 1, Sizeof.cl_int, Pointer.to(new int[] {jobs.offset()}));
        set(kernel, 2, Sizeof.cl_int, Pointer.to(new int[] {jobs.count()}));
        for (int i = 0; i < arguments.length; i++) {
            set(kernel, 3 + i, Sizeof.cl_mem, Pointer.to(arguments[i]));
        }
        long[] items = {(long) jobs.groups() * program.group()};
        long[] group = {program.group()};
        device.check(CL.clEnqueueNDRangeKernel(compute, kernel, 1, null, items, group, 0, null, null), "run a kernel");
        device.check(CL.clFlush(compute), "run a kernel");
        launches++;
    }

    /** Waits for the queued kernels. */
    void finish() {
        device.check(CL.clFinish(compute), "finish its work");
    }

    /** Errors are ignored here, because a device that has failed must still be let go. */
    @Override
    public void close() {
        CL.clFinish(compute);
        List.copyOf(pins).forEach(this::free);
        List.copyOf(buffers).forEach(this::free);
        releases.reversed().forEach(Runnable::run);
    }

    // Its successor needs OpenCL 2.0.
    @SuppressWarnings("deprecation")
    private cl_command_queue queue() {
        int[] status = new int[1];
        cl_command_queue queue = CL.clCreateCommandQueue(context, device.id(), 0, status);
        device.check(status[0], "create a queue");
        releases.add(() -> CL.clReleaseCommandQueue(queue));
        return queue;
    }

    private cl_mem create(long flags, long bytes) {
        int[] status = new int[1];
        cl_mem buffer = CL.clCreateBuffer(context, flags, bytes, null, status);
        device.check(status[0], "allocate " + bytes + " bytes");
        return buffer;
    }

    private void set(cl_kernel kernel, int index, int bytes, Pointer value) {
        device.check(CL.clSetKernelArg(kernel, index, bytes, value), "take a kernel's arguments");
    }
}
