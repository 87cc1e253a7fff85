package org.chirpgate.internal.receive;

import java.util.function.Consumer;
import org.chirpgate.internal.channel.PendingPacket;
import org.jspecify.annotations.Nullable;

/** Calls the user's listener, and holds what it throws until the receiver's own work is in a sound state again. */
final class Delivery implements Consumer<PendingPacket> {
    private final Consumer<PendingPacket> listener;
    private @Nullable RuntimeException thrown;
    private boolean delivering;

    Delivery(Consumer<PendingPacket> listener) {
        this.listener = listener;
    }

    @Override
    public void accept(PendingPacket packet) {
        delivering = true;
        try {
            listener.accept(packet);
        } catch (RuntimeException e) {
            thrown = thrown == null ? e : thrown;
        } finally {
            delivering = false;
        }
    }

    void requireOutside() {
        if (delivering) {
            throw new IllegalStateException("a listener must not call its receiver");
        }
    }

    /** Throws the first thing that the listener threw since the last call. */
    void rethrow() {
        RuntimeException first = thrown;
        thrown = null;
        if (first != null) {
            throw first;
        }
    }
}
