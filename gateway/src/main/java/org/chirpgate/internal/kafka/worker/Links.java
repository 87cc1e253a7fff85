package org.chirpgate.internal.kafka.worker;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import org.chirpgate.internal.server.Eui;
import org.chirpgate.internal.server.Forwarder;
import org.chirpgate.internal.server.ForwarderSettings;
import org.chirpgate.internal.server.ServerStatus;

/** The forwarders of all a worker's gateways: one for each gateway and server. Safe on any thread. */
final class Links {
    /** What a stop leaves for the servers, of the two seconds that it may take. */
    private static final Duration CLOSE_DEADLINE = Duration.ofMillis(700);

    private final List<ForwarderSettings> servers;
    private final BiFunction<ForwarderSettings, Forwarder.Host, Forwarder> starter;

    /** Each gateway's forwarders, in the order of the servers. */
    private final Set<List<Forwarder>> open = new HashSet<>();

    /** For each server, the counts of the forwarders that have been closed. */
    private final List<ServerStatus> closed = new ArrayList<>();

    Links(List<ForwarderSettings> servers, BiFunction<ForwarderSettings, Forwarder.Host, Forwarder> starter) {
        this.servers = servers;
        this.starter = starter;
        servers.forEach(server -> closed.add(new ServerStatus(
                server.address().toString(), server.address().protocol(), true, "", 0, 0, 0, 0, 0, 0, 0, 0, 0)));
    }

    /** Connects a gateway to every server, without waiting for any. */
    synchronized List<Forwarder> open(Eui gatewayId, Forwarder.Host host) {
        List<Forwarder> forwarders = servers.stream()
                .map(server -> starter.apply(server.forGateway(gatewayId), host))
                .toList();
        open.add(forwarders);
        return forwarders;
    }

    /** Lets a gateway's forwarders send what they have, and disconnect. */
    CompletableFuture<Void> close(List<Forwarder> forwarders) {
        return CompletableFuture.allOf(forwarders.stream()
                        .map(forwarder -> forwarder.close(CLOSE_DEADLINE))
                        .toArray(CompletableFuture<?>[]::new))
                .thenRun(() -> retire(forwarders));
    }

    private synchronized void retire(List<Forwarder> forwarders) {
        if (open.remove(forwarders)) {
            for (int i = 0; i < forwarders.size(); i++) {
                closed.set(i, sum(closed.get(i), forwarders.get(i).status(), ""));
            }
        }
    }

    /** Closes all that are open, and waits until they are done. */
    void closeAll() {
        List<List<Forwarder>> all;
        synchronized (this) {
            all = List.copyOf(open);
        }
        all.stream().map(this::close).toList().forEach(CompletableFuture::join);
    }

    /** Returns for each server the sum over all gateways so far. It is connected if every present one is. */
    synchronized List<ServerStatus> status() {
        List<ServerStatus> sums = new ArrayList<>(closed);
        for (List<Forwarder> forwarders : open) {
            for (int i = 0; i < forwarders.size(); i++) {
                ServerStatus link = forwarders.get(i).status();
                sums.set(
                        i, sum(sums.get(i), link, link.connected() ? sums.get(i).problem() : link.problem()));
            }
        }
        return sums;
    }

    private static ServerStatus sum(ServerStatus a, ServerStatus b, String problem) {
        return new ServerStatus(
                a.address(),
                a.protocol(),
                problem.isEmpty(),
                problem,
                a.queued() + b.queued(),
                a.forwarded() + b.forwarded(),
                a.unacknowledged() + b.unacknowledged(),
                a.expired() + b.expired(),
                a.overflowed() + b.overflowed(),
                a.unsuitable() + b.unsuitable(),
                a.downlinksRefused() + b.downlinksRefused(),
                a.malformed() + b.malformed(),
                a.disconnects() + b.disconnects());
    }
}
