package org.chirpgate.internal.kernels.device;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.Collectors;
import org.chirpgate.internal.kernels.BackendException;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.FrontEnd;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The front end on one or more devices, each with an equal run of the channels. Its {@link DeviceThread} starts every
 * batch that has been submitted before it waits for the oldest, so a device that is the slower side always has the next.
 */
public final class DeviceFrontEnd implements FrontEnd {
    /** A submitted batch as the device thread sees it, with the slot of host memory that it holds. */
    private record Submission(Batch batch, int slot) {}

    /** A submitted batch as the host sees it, numbered in order. */
    private record Flight(Batch batch, long number, Future<?> done) {}

    private final String description;
    private final DeviceThread thread;
    private final Queue<Submission> unstarted = new ConcurrentLinkedQueue<>();

    /** For each slot, the last batch that had it. Workers read it while another slot is being filled. */
    private final AtomicReferenceArray<@Nullable Flight> flights = new AtomicReferenceArray<>(DEVICE_BATCHES);

    /** The device thread's alone. */
    private final List<Shard> shards = new ArrayList<>();

    private final List<Shard> shardOfChannel;
    private volatile Time time = new Time(0, 0);

    /** The device thread sets it when a batch fails, and then starts no other. */
    private boolean failed;

    private long submitted;
    private boolean closed;

    /** Opens as many of the devices as there are channels for. */
    public DeviceFrontEnd(String backend, List<? extends ComputeDevice> devices, List<BankPlan> banks) {
        this(backend, devices, banks, DeviceThread.limitSeconds());
    }

    DeviceFrontEnd(String backend, List<? extends ComputeDevice> devices, List<BankPlan> banks, int limitSeconds) {
        int channels = banks.stream().mapToInt(bank -> bank.channels().size()).sum();
        List<ComputeDevice> used = List.copyOf(devices.subList(0, Math.min(devices.size(), channels)));
        description = used.stream().map(ComputeDevice::name).collect(Collectors.joining(", ", backend + " (", ")"));
        thread = new DeviceThread(description, limitSeconds);
        try {
            shardOfChannel = thread.open("open", () -> open(used, banks, channels));
        } catch (RuntimeException | Error e) {
            close();
            throw e;
        }
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public boolean onDevice() {
        return true;
    }

    @Override
    public void submit(Batch batch) {
        int slot = slotFor(batch);
        unstarted.add(new Submission(batch, slot));
        flights.set(slot, new Flight(batch, submitted++, thread.submit(() -> complete(slot))));
    }

    @Override
    public boolean isDone(Batch batch) {
        return thread.hasTimedOut() || flight(slotOf(batch)).done().isDone();
    }

    @Override
    public void await(Batch batch) {
        thread.await("finish a batch", flight(slotOf(batch)).done());
    }

    @Override
    public void collect(Batch batch, int channel, int worker) {
        shardOfChannel.get(channel).collect(slotOf(batch), batch, channel);
    }

    @Override
    public Time time() {
        return time;
    }

    /** A device that hangs is not waited for a second time. It is freed if it ever comes back. */
    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        try (thread) {
            Future<Boolean> freed = thread.submit(() -> {
                shards.forEach(Shard::close);
                return true;
            });
            if (!thread.hasTimedOut()) {
                thread.await("close", freed);
            }
        } catch (BackendException e) {
            LoggerFactory.getLogger(DeviceFrontEnd.class).warn(e.getMessage());
        }
    }

    private List<Shard> open(List<ComputeDevice> devices, List<BankPlan> banks, int channels) {
        List<Shard> homes = new ArrayList<>();
        for (int i = 0; i < devices.size(); i++) {
            int end = channels * (i + 1) / devices.size();
            for (Layout layout : Shard.layouts(devices.get(i), banks, homes.size(), end)) {
                shards.add(new Shard(devices.get(i), layout));
                homes.addAll(Collections.nCopies(layout.channels().size(), shards.getLast()));
            }
        }
        return homes;
    }

    /** Runs on the device thread, once for each batch and in their order. */
    private Time complete(int slot) {
        if (failed) {
            throw new BackendException(description + " has failed: use --backend vector");
        }
        failed = true;
        for (Submission next = unstarted.poll(); next != null; next = unstarted.poll()) {
            for (Shard shard : shards) {
                shard.start(next.slot(), next.batch());
            }
        }
        long channelizing = time.channelizeNanos();
        long searching = time.searchNanos();
        for (Shard shard : shards) {
            Time own = shard.finish(slot);
            channelizing += own.channelizeNanos();
            searching += own.searchNanos();
        }
        failed = false;
        time = new Time(channelizing, searching);
        return time;
    }

    /** Returns the slot that a batch had before, or else the one that has been out of use for longest. */
    private int slotFor(Batch batch) {
        int oldest = 0;
        for (int slot = 0; slot < DEVICE_BATCHES; slot++) {
            Flight flight = flights.get(slot);
            if (flight == null || flight.batch().equals(batch)) {
                return slot;
            }
            if (flight.number() < flight(oldest).number()) {
                oldest = slot;
            }
        }
        return oldest;
    }

    private int slotOf(Batch batch) {
        for (int slot = 0; slot < DEVICE_BATCHES; slot++) {
            Flight flight = flights.get(slot);
            if (flight != null && flight.batch().equals(batch)) {
                return slot;
            }
        }
        throw new IllegalArgumentException("this batch is not in flight");
    }

    private Flight flight(int slot) {
        return Objects.requireNonNull(flights.get(slot));
    }
}
