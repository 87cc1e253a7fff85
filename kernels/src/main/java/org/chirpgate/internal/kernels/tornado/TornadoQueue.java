package org.chirpgate.internal.kernels.tornado;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicReference;
import org.chirpgate.internal.kernels.FrontEnd;
import org.chirpgate.internal.kernels.device.DeviceQueue;
import org.chirpgate.internal.kernels.device.Download;
import org.chirpgate.internal.kernels.device.Layout;
import org.chirpgate.internal.kernels.device.SignalHandlers;
import org.chirpgate.internal.kernels.device.Upload;
import org.jspecify.annotations.Nullable;
import uk.ac.manchester.tornado.api.common.TornadoDevice;

/**
 * A layout on a TornadoVM device. Its graphs block, so a batch runs while the device thread waits for it, and the host
 * meanwhile fills the next and works on the last.
 */
final class TornadoQueue implements DeviceQueue {
    private record Started(Upload upload, Download download) {}

    /**
     * The graphs that were last in use. TornadoVM compiles for each plan anew, and the self-check and the receiver open the
     * same layout one after the other.
     */
    private static final AtomicReference<@Nullable Graphs> IDLE = new AtomicReference<>();

    private final Graphs graphs;
    private final List<HostMemory> slots = new ArrayList<>();
    private final Queue<Started> started = new ArrayDeque<>();

    /** Whether a graph has failed, which leaves the plan in no known state. */
    private boolean failed;

    TornadoQueue(TornadoDevice device, Layout layout) {
        Graphs.Shape shape = shape(device, layout);
        Graphs idle = IDLE.getAndSet(null);
        if (idle != null && idle.shape().equals(shape)) {
            graphs = idle;
        } else {
            free(idle);
            graphs = SignalHandlers.keptDuring(() -> new Graphs(shape));
        }
        graphs.clear();
        while (slots.size() < FrontEnd.DEVICE_BATCHES) {
            MemorySegment upload = Arena.ofAuto().allocate(Upload.maxBytes(layout));
            MemorySegment results = Arena.ofAuto().allocate(Download.maxBytes(layout));
            slots.add(new HostMemory(upload.asByteBuffer().order(ByteOrder.LITTLE_ENDIAN), results));
        }
    }

    @Override
    public HostMemory memory(int slot) {
        return slots.get(slot);
    }

    @Override
    public void start(int slot, Upload upload, Download download) {
        started.add(new Started(upload, download));
    }

    @Override
    public FrontEnd.Time finish(int slot) {
        Started batch = started.remove();
        HostMemory memory = slots.get(slot);
        failed = true;
        long began = System.nanoTime();
        graphs.upload(
                MemorySegment.ofBuffer(memory.upload().slice(0, batch.upload().bytes())), batch.upload()::groups);
        graphs.channelize();
        long channelized = System.nanoTime();
        graphs.search(batch.download().peakWords(), batch.download().words(), memory.download());
        failed = false;
        return new FrontEnd.Time(channelized - began, System.nanoTime() - channelized);
    }

    @Override
    public void close() {
        free(failed ? graphs : IDLE.getAndSet(graphs));
    }

    static @Nullable Graphs idle() {
        return IDLE.get();
    }

    private static void free(@Nullable Graphs graphs) {
        if (graphs != null) {
            graphs.close();
        }
    }

    private static Graphs.Shape shape(TornadoDevice device, Layout layout) {
        float[] tables = new float[words(layout.tablesBytes())];
        layout.writeTables(MemorySegment.ofArray(tables));
        return new Graphs.Shape(
                device,
                layout.launches(),
                FloatBuffer.wrap(tables),
                words(layout.workBytes()),
                words(layout.ringsBytes()),
                words(layout.votesBytes()),
                words(Upload.maxBytes(layout)),
                words(Download.maxBytes(layout)));
    }

    private static int words(long bytes) {
        return (int) (bytes / Integer.BYTES);
    }
}
