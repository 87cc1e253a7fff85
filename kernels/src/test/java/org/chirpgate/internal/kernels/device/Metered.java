package org.chirpgate.internal.kernels.device;

import java.util.List;
import org.chirpgate.internal.kernels.BackendException;
import org.chirpgate.internal.kernels.FrontEnd;

/** A real device that adds what it is asked to do to a list. */
public record Metered(ComputeDevice real, List<Command> log) implements ComputeDevice {
    /** A transfer with its bytes, a launch with its work-groups, or a wait. */
    public record Command(String kind, int size) {}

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
        return new DeviceQueue() {
            @Override
            public HostMemory memory(int slot) {
                return queue.memory(slot);
            }

            @Override
            public void start(int slot, Upload upload, Download download) {
                log.add(new Command("upload", upload.bytes()));
                for (Launch launch : Launch.ALL) {
                    if (upload.groups(launch) > 0) {
                        log.add(new Command("launch", upload.groups(launch)));
                    }
                }
                log.add(new Command("download", download.words() * Integer.BYTES));
                queue.start(slot, upload, download);
            }

            @Override
            public FrontEnd.Time finish(int slot) {
                log.add(new Command("wait", 1));
                return queue.finish(slot);
            }

            @Override
            public void close() {
                queue.close();
            }
        };
    }
}
