package org.chirpgate.internal.receive;

import java.util.List;
import org.chirpgate.internal.kernels.Backlog;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.Steps;
import org.chirpgate.internal.kernels.Stopwatch;
import org.chirpgate.internal.kernels.Workers;

/**
 * For the CPU: the caller splits a round's blocks while their bytes are in its cache, and goes back for more samples.
 * Meanwhile the other threads take each channel through all later stages, at its own pace.
 */
final class FlowDrive implements Drive {
    private final Steps steps;
    private final Workers workers;
    private final List<ChannelReceiver> receivers;
    private final List<Round> rounds;
    private final Backlog backlog;
    private final Stopwatch frames;
    private final Workers.Task splitTask = this::split;
    private long started;

    FlowDrive(Steps steps, Workers workers, List<ChannelReceiver> receivers, List<Round> rounds) {
        this.steps = steps;
        this.workers = workers;
        this.receivers = receivers;
        this.rounds = rounds;
        frames = new Stopwatch(workers.threads());
        backlog = new Backlog(workers, receivers.size(), this::advance);
    }

    @Override
    public void start() {
        workers.run(Batch.blocksOf(round(started).batches()), splitTask);
        started++;
        backlog.publish();
    }

    private void split(int index, int worker) {
        steps.split(round(started).batches(), index, worker);
    }

    private void advance(int channel, long number, int worker) {
        ChannelReceiver receiver = receivers.get(channel);
        Round round = round(number);
        receiver.updateFilter();
        steps.advance(channel, receiver.batchOf(round), worker);
        long began = System.nanoTime();
        receiver.process(round);
        frames.add(worker, began);
    }

    private Round round(long number) {
        return rounds.get((int) (number % rounds.size()));
    }

    @Override
    public long finished() {
        return backlog.finished();
    }

    @Override
    public void await(long count) {
        backlog.await(count);
    }

    @Override
    public void stop() {
        backlog.stop();
    }

    @Override
    public long frameNanos() {
        return frames.nanos();
    }
}
