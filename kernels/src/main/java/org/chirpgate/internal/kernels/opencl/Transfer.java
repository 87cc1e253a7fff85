package org.chirpgate.internal.kernels.opencl;

import java.nio.ByteBuffer;
import org.jocl.Pointer;
import org.jocl.cl_mem;

/** A device buffer with a pinned twin on the host. Both grow to what is asked of them, and never shrink. */
final class Transfer {
    private static final int STEP_BYTES = 1 << 16;

    private final Context context;
    private Context.Pinned host;
    private cl_mem buffer;

    Transfer(Context context) {
        this.context = context;
        host = context.pin(STEP_BYTES);
        buffer = context.allocate(STEP_BYTES);
    }

    cl_mem buffer() {
        return buffer;
    }

    /** Forgets the contents, and returns the host's side with room for so many bytes. No kernel may be using it. */
    ByteBuffer reserve(int bytes) {
        if (bytes > host.bytes().capacity()) {
            int capacity = Math.ceilDiv(bytes, STEP_BYTES) * STEP_BYTES;
            // The old pair goes last, so that a failure leaves no dangling memory.
            Context.Pinned largerHost = context.pin(capacity);
            cl_mem largerBuffer = context.allocate(capacity);
            context.free(host);
            context.free(buffer);
            host = largerHost;
            buffer = largerBuffer;
        }
        return host.bytes().clear();
    }

    /** Sends what has been put into the host's side. */
    void upload() {
        context.upload(Pointer.to(host.bytes()), buffer, 0, host.bytes().position());
    }

    /** Sends tables of jobs and nothing else. */
    void upload(Jobs... tables) {
        int bytes = 0;
        for (Jobs jobs : tables) {
            bytes += jobs.bytes();
        }
        ByteBuffer out = reserve(bytes);
        for (Jobs jobs : tables) {
            jobs.copyTo(out);
        }
        upload();
    }

    /** Waits for the queued kernels, and returns the first bytes of what they wrote. */
    ByteBuffer download(int bytes) {
        context.download(buffer, Pointer.to(host.bytes()), bytes);
        return host.bytes();
    }
}
