package org.chirpgate.internal.live;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.chirpgate.AnyPacket;
import org.chirpgate.internal.output.PacketOutput;
import org.chirpgate.internal.server.Eui;
import org.chirpgate.internal.server.Uplink;
import org.chirpgate.internal.status.OutputStatus;
import org.chirpgate.internal.transmit.DownlinkReport;
import org.jspecify.annotations.Nullable;

/** A gateway's standard output and capture, each behind a queue of its own. Safe on any thread. */
public final class LiveOutputs {
    /** A few megabytes, and half an hour of a busy gateway. */
    private static final int MAX_WAITING = 16_384;

    private record Queued(PacketOutput output, OutputQueue queue) {}

    private final List<Queued> outputs = new ArrayList<>();
    private final CompletableFuture<RuntimeException> failure = new CompletableFuture<>();

    /** Opens the outputs, without waiting for any reader. */
    public LiveOutputs(PacketOutput.Settings settings) throws IOException {
        PacketOutput.apart(settings).forEach((name, output) -> {
            OutputQueue queue = new OutputQueue(name, "packet", MAX_WAITING, failure::complete);
            queue.prepare(output::begin);
            outputs.add(new Queued(output, queue));
        });
    }

    public void write(Uplink uplink) {
        write(null, uplink);
    }

    /** Takes the id of the gateway that heard the packet, if that is not this one. */
    public void write(@Nullable Eui gatewayId, Uplink uplink) {
        String id = Objects.toString(gatewayId, null);
        AnyPacket packet = uplink.packet();
        Instant start = uplink.time().minusNanos(Math.round((packet.endSeconds() - packet.startSeconds()) * 1e9));
        outputs.forEach(each ->
                each.queue().execute(() -> each.output().write(packet, uplink.antennas(), start, null, id)));
    }

    public void write(DownlinkReport downlink) {
        outputs.forEach(each -> each.queue().execute(() -> each.output().write(downlink)));
    }

    /** Runs a task once, when a write has failed. */
    @SuppressWarnings("FutureReturnValueIgnored") // Nothing waits for the task.
    public void onFailure(Runnable task) {
        failure.thenRun(task);
    }

    public List<OutputStatus> status() {
        return outputs.stream().map(each -> each.queue().status()).toList();
    }

    /** Writes what is waiting, as {@link OutputQueue#finish} does. A named pipe that has no reader is not waited for. */
    public void finish(BooleanSupplier hurry) {
        for (Queued each : outputs) {
            if (each.queue().finish(() -> hurry.getAsBoolean() || each.output().lacksReader())) {
                try {
                    each.output().close();
                } catch (UncheckedIOException e) {
                    failure.complete(e);
                }
            }
        }
    }

    /** Throws what the first write that failed threw, if one has. */
    public void rethrow() {
        if (failure.isDone()) {
            throw failure.join();
        }
    }
}
