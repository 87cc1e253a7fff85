package org.chirpgate.internal.kernels.opencl;

import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.cl_command_queue;
import org.jocl.cl_event;
import org.jocl.cl_mem;
import org.jspecify.annotations.Nullable;

/**
 * Queues transfers that do not block, from the caller's thread alone. JOCL's public calls also wait for each on a
 * thread of their own, and two threads in one queue corrupt a driver that has no locks, such as Oclgrind. So these call
 * the native methods beneath them. Each returns the driver's status.
 */
final class Transfers {
    private static final Method WRITE = copy("clEnqueueWriteBufferNative");
    private static final Method READ = copy("clEnqueueReadBufferNative");
    private static final Method UNMAP = find(
            "clEnqueueUnmapMemObjectNative",
            cl_command_queue.class,
            cl_mem.class,
            ByteBuffer.class,
            int.class,
            cl_event[].class,
            cl_event.class);

    private Transfers() {}

    /** Writes the start of a buffer from pinned memory. */
    static int write(cl_command_queue queue, Pointer from, cl_mem to, long bytes, cl_event done) {
        return call(WRITE, queue, to, false, 0L, bytes, from, 0, null, done);
    }

    /** Reads the start of a buffer into pinned memory, once another command is complete. */
    static int read(cl_command_queue queue, cl_mem from, Pointer to, long bytes, cl_event after, cl_event done) {
        return call(READ, queue, from, false, 0L, bytes, to, 1, new cl_event[] {after}, done);
    }

    static int unmap(cl_command_queue queue, cl_mem memory, ByteBuffer mapped) {
        return call(UNMAP, queue, memory, mapped, 0, null, null);
    }

    private static int call(Method method, @Nullable Object... arguments) {
        try {
            return (int) method.invoke(null, arguments);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("JOCL refused a transfer", e);
        }
    }

    private static Method copy(String name) {
        return find(
                name,
                cl_command_queue.class,
                cl_mem.class,
                boolean.class,
                long.class,
                long.class,
                Pointer.class,
                int.class,
                cl_event[].class,
                cl_event.class);
    }

    private static Method find(String name, Class<?>... parameters) {
        try {
            Method method = CL.class.getDeclaredMethod(name, parameters);
            method.setAccessible(true);
            return method;
        } catch (NoSuchMethodException e) {
            throw new LinkageError("this version of JOCL is not supported", e);
        }
    }
}
