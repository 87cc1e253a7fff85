package org.chirpgate.internal.live;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.chirpgate.internal.server.Uplink;

/** Passes every packet to the outputs, and those that the filter lets through to the servers, once. */
public final class Dispatcher {
    private final ForwardFilter filter;
    private final Consumer<Uplink> outputs;
    private final Consumer<Uplink> servers;
    private final Deduplicator memory = new Deduplicator();
    private final List<Uplink> waiting = new ArrayList<>();
    private final AtomicLong filtered = new AtomicLong();
    private final AtomicLong repeats = new AtomicLong();

    public Dispatcher(ForwardFilter filter, Consumer<Uplink> outputs, Consumer<Uplink> servers) {
        this.filter = filter;
        this.outputs = outputs;
        this.servers = servers;
    }

    public void add(Uplink uplink) {
        waiting.add(uplink);
    }

    /** Sends what has been added, in the order of the frames' ends. Among copies, the servers get the clearest. */
    public void send() {
        if (waiting.isEmpty()) {
            return;
        }
        waiting.sort(Comparator.comparingDouble(uplink -> -uplink.packet().snrDb()));
        List<Uplink> chosen = new ArrayList<>();
        for (Uplink uplink : waiting) {
            if (!filter.passes(uplink.packet())) {
                filtered.incrementAndGet();
            } else if (memory.isRepeat(uplink.packet())) {
                repeats.incrementAndGet();
            } else {
                chosen.add(uplink);
            }
        }
        sendInOrder(chosen, servers);
        sendInOrder(waiting, outputs);
        waiting.clear();
    }

    private static void sendInOrder(List<Uplink> uplinks, Consumer<Uplink> to) {
        uplinks.sort(Comparator.comparingLong(Uplink::counterMicros));
        uplinks.forEach(to);
    }

    public long filtered() {
        return filtered.get();
    }

    public long repeats() {
        return repeats.get();
    }
}
