package org.chirpgate.internal.kernels.opencl;

import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import org.jocl.CL;
import org.jocl.cl_command_queue;
import org.jocl.cl_event;
import org.jocl.cl_mem;

/**
 * Unmaps a buffer from the caller's thread alone. JOCL's public call also waits for the command on a thread of its own,
 * and two threads in one queue corrupt a driver that has no locks, such as Oclgrind. So this calls the native method
 * beneath it. JOCL does the same for reads and writes that do not block, which are therefore not used.
 */
final class Unmapper {
    private Unmapper() {}

    /** Returns when the buffer is unmapped, or the device has failed. */
    static void unmap(cl_command_queue queue, cl_mem memory, ByteBuffer mapped) {
        try {
            Method enqueue = CL.class.getDeclaredMethod(
                    "clEnqueueUnmapMemObjectNative",
                    cl_command_queue.class,
                    cl_mem.class,
                    ByteBuffer.class,
                    int.class,
                    cl_event[].class,
                    cl_event.class);
            enqueue.setAccessible(true);
            enqueue.invoke(null, queue, memory, mapped, 0, null, null);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this version of JOCL is not supported", e);
        }
        CL.clFinish(queue);
    }
}
