package org.chirpgate.internal.kernels.opencl;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.ChannelFilter;
import org.chirpgate.internal.kernels.Kernels;
import org.chirpgate.internal.kernels.Look;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Replica;
import org.chirpgate.internal.kernels.Windows;

/**
 * The kernels on one or more devices. Each device takes a run of the channels, as one shard, or as several where its
 * largest allocation demands it. Every stage is started on all shards before any is waited for.
 */
final class OpenClKernels implements Kernels {
    /** Keeps every offset, in bytes too, within an int. */
    private static final long MAX_BUFFER_BYTES = 2000L << 20;

    /** Channels that share their buffers and launches. */
    private record Shard(Channelizer channelizer, Searcher searcher, RingCalls calls) {}

    private record Home(Shard shard, Layout.Channel channel) {}

    private final String description;
    private final List<Context> contexts = new ArrayList<>();
    private final List<Shard> shards = new ArrayList<>();

    /** For each channel. */
    private final List<Home> homes = new ArrayList<>();

    private final Rounds rounds;
    private volatile IngestTime time = new IngestTime(0, 0);

    OpenClKernels(List<ClDevice> devices, List<BankPlan> banks, int threads) {
        int channels = banks.stream().mapToInt(bank -> bank.channels().size()).sum();
        List<ClDevice> used = devices.subList(0, Math.min(devices.size(), channels));
        description = used.stream().map(ClDevice::name).collect(Collectors.joining(", ", "opencl (", ")"));
        rounds = new Rounds(channels, threads, this::serveRound);
        try {
            for (int i = 0; i < used.size(); i++) {
                open(used.get(i), banks, channels * i / used.size(), channels * (i + 1) / used.size());
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public void ingest(List<Batch> batches) {
        long start = System.nanoTime();
        for (int slice = 0; slice < Layout.SLICES; slice++) {
            for (Shard shard : shards) {
                shard.channelizer().start(batches, slice);
            }
        }
        contexts.forEach(Context::finish);
        long channelized = System.nanoTime();
        shards.forEach(shard -> shard.searcher().start(batches));
        shards.forEach(shard -> shard.searcher().collect(batches));
        IngestTime before = time;
        time = new IngestTime(
                before.channelizeNanos() + channelized - start, before.searchNanos() + System.nanoTime() - channelized);
    }

    @Override
    public void setFilter(int channel, ChannelFilter filter) {
        Home home = homes.get(channel);
        home.shard().channelizer().setFilter(home.channel(), filter);
    }

    @Override
    public void forEachChannel(IntConsumer task) {
        rounds.run(task);
    }

    @Override
    public void correlate(int channel, Windows windows) {
        if (windows.count() > 0) {
            Home home = homes.get(channel);
            home.shard().calls().correlate(home.channel().wide(), windows);
            rounds.await(channel);
        }
    }

    @Override
    public void search(int channel, Look look, Peaks peaks) {
        Home home = homes.get(channel);
        home.shard().calls().search(home.channel(), look, peaks);
        rounds.await(channel);
    }

    @Override
    public void subtract(int channel, Replica replica) {
        Home home = homes.get(channel);
        home.shard().calls().subtract(home.channel().wide(), replica);
        rounds.await(channel);
    }

    @Override
    public IngestTime ingestTime() {
        return time;
    }

    @Override
    public void close() {
        // Nothing may reach the driver with a handle that has been freed.
        shards.clear();
        homes.clear();
        contexts.forEach(Context::close);
        contexts.clear();
    }

    /** Returns the kernels launched so far on all devices. */
    long launches() {
        return contexts.stream().mapToLong(Context::launches).sum();
    }

    private void open(ClDevice device, List<BankPlan> banks, int from, int to) {
        List<Layout> layouts = new ArrayList<>();
        fit(device, banks, from, to, layouts);
        long bytes = layouts.stream().flatMapToLong(Layout::bufferBytes).sum();
        if (bytes > device.memoryBytes()) {
            throw device.failure(shortage("has", device.memoryBytes(), "these channels need", bytes));
        }
        Context context = new Context(device);
        contexts.add(context);
        for (Layout layout : layouts) {
            Memory memory = Memory.allocate(context, layout);
            Shard shard = new Shard(new Channelizer(memory), new Searcher(memory), new RingCalls(memory));
            shards.add(shard);
            for (Layout.Bank bank : layout.banks()) {
                bank.channels().forEach(channel -> homes.add(new Home(shard, channel)));
            }
        }
    }

    /** Halves a run of channels until every buffer of each part can be allocated. */
    private static void fit(ClDevice device, List<BankPlan> banks, int from, int to, List<Layout> layouts) {
        Layout layout = new Layout(banks, from, to);
        long largest = layout.bufferBytes().max().orElseThrow();
        long limit = Math.min(device.bufferBytes(), MAX_BUFFER_BYTES);
        if (largest <= limit) {
            layouts.add(layout);
        } else if (to - from == 1) {
            throw device.failure(shortage("allocates at most", limit, "one channel needs", largest));
        } else {
            fit(device, banks, from, (from + to) / 2, layouts);
            fit(device, banks, (from + to) / 2, to, layouts);
        }
    }

    private static String shortage(String has, long hasBytes, String needs, long neededBytes) {
        return has + " " + (hasBytes >> 20) + " MiB, and " + needs + " " + Math.ceilDiv(neededBytes, 1 << 20) + " MiB";
    }

    private void serveRound() {
        try {
            shards.forEach(shard -> shard.calls().start());
            shards.forEach(shard -> shard.calls().collect());
        } finally {
            shards.forEach(shard -> shard.calls().clear());
        }
    }
}
