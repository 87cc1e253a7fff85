package org.chirpgate.internal.kernels.device;

import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import org.chirpgate.internal.kernels.BackendException;
import org.chirpgate.internal.kernels.FrontEnd;

/** A real device that shows each queue that it opens, and tells a listener what it is about to do. */
public record Metered(ComputeDevice real, Consumer<DeviceQueue> opened, Consumer<Command> listener)
        implements ComputeDevice {
    /** A transfer with its bytes, a launch with its work-groups, or a wait. */
    public record Command(String kind, int size) {}

    /** Holds the device thread up. */
    public static void await(CountDownLatch latch) {
        try {
            latch.await();
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    @Override
    public String name() {
        return real.name();
    }

    @Override
    public long bufferBytes() {
        return real.bufferBytes();
    }

    @Override
    public long memoryBytes() {
        return real.memoryBytes();
    }

    @Override
    public BackendException failure(String cause) {
        return real.failure(cause);
    }

    @Override
    public DeviceQueue open(Layout layout) {
        DeviceQueue queue = real.open(layout);
        opened.accept(queue);
        return new DeviceQueue() {
            @Override
            public HostMemory memory(int slot) {
                return queue.memory(slot);
            }

            @Override
            public void start(int slot, Upload upload, Download download) {
                listener.accept(new Command("upload", upload.bytes()));
                for (Launch launch : Launch.ALL) {
                    if (upload.groups(launch) > 0) {
                        listener.accept(new Command("launch", upload.groups(launch)));
                    }
                }
                listener.accept(new Command("download", download.words() * Integer.BYTES));
                queue.start(slot, upload, download);
            }

            @Override
            public FrontEnd.Time finish(int slot) {
                listener.accept(new Command("wait", 1));
                return queue.finish(slot);
            }

            @Override
            public void close() {
                queue.close();
            }
        };
    }
}
