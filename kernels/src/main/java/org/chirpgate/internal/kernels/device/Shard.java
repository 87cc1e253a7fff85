package org.chirpgate.internal.kernels.device;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.FrontEnd;

/** A run of channels that share their buffers, transfers and launches on one device. */
final class Shard implements AutoCloseable {
    /** Keeps every offset, in bytes too, within an int. */
    private static final long MAX_BUFFER_BYTES = 2000L << 20;

    private static final FrontEnd.Time NO_TIME = new FrontEnd.Time(0, 0);

    private final DeviceQueue queue;

    /** For each slot. */
    private final List<Upload> uploads = new ArrayList<>();

    private final List<Download> downloads = new ArrayList<>();

    Shard(ComputeDevice device, Layout layout) {
        queue = device.open(layout);
        for (int slot = 0; slot < FrontEnd.DEVICE_BATCHES; slot++) {
            DeviceQueue.HostMemory memory = queue.memory(slot);
            downloads.add(new Download(layout, memory.download()));
            uploads.add(new Upload(layout, memory.upload(), downloads.getLast()));
        }
    }

    /** Returns one layout for a run of channels, or several where the device's largest allocation demands it. */
    static List<Layout> layouts(ComputeDevice device, List<BankPlan> banks, int from, int to) {
        List<Layout> layouts = halved(device, banks, from, to).toList();
        long bytes = layouts.stream().flatMapToLong(Layout::bufferBytes).sum();
        if (bytes > device.memoryBytes()) {
            throw device.failure(shortage("has", device.memoryBytes(), "these channels need", bytes));
        }
        return layouts;
    }

    void start(int slot, Batch batch) {
        Download download = downloads.get(slot);
        download.place(batch);
        if (download.words() > 0) {
            uploads.get(slot).pack(batch);
            queue.start(slot, uploads.get(slot), download);
        }
    }

    FrontEnd.Time finish(int slot) {
        return downloads.get(slot).words() > 0 ? queue.finish(slot) : NO_TIME;
    }

    void collect(int slot, Batch batch, int channel) {
        downloads.get(slot).unpack(channel, batch.channel(channel));
    }

    @Override
    public void close() {
        queue.close();
    }

    private static Stream<Layout> halved(ComputeDevice device, List<BankPlan> banks, int from, int to) {
        Layout layout = new Layout(banks, from, to);
        long largest = layout.bufferBytes().max().orElseThrow();
        long limit = Math.min(device.bufferBytes(), MAX_BUFFER_BYTES);
        if (largest <= limit) {
            return Stream.of(layout);
        }
        if (to - from == 1) {
            throw device.failure(shortage("allocates at most", limit, "one channel needs", largest));
        }
        int middle = (from + to) / 2;
        return Stream.concat(halved(device, banks, from, middle), halved(device, banks, middle, to));
    }

    private static String shortage(String has, long hasBytes, String needs, long neededBytes) {
        return has + " " + (hasBytes >> 20) + " MiB, and " + needs + " " + Math.ceilDiv(neededBytes, 1 << 20) + " MiB";
    }
}
