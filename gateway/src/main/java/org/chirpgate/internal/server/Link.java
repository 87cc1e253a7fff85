package org.chirpgate.internal.server;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;

/** One protocol's side of one connection, from the first attempt until it fails. It runs on the forwarder's thread. */
public interface Link {
    /** Makes a new link for each attempt, and holds what outlives them. */
    interface Opener {
        Link create(LinkContext context);
    }

    /** Starts to connect, and later tells its context how that went. */
    void open() throws IOException;

    /** Sends as much of the queue as the link can take now. */
    void pump();

    /** Says goodbye if it can, and frees the sockets. */
    CompletableFuture<?> close();
}
