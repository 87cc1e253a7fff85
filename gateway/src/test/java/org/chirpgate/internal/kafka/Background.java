package org.chirpgate.internal.kafka;

import java.util.concurrent.FutureTask;

/** Work for a thread of its own. */
@FunctionalInterface
public interface Background {
    void run() throws Exception;

    static FutureTask<Void> start(Background work) {
        FutureTask<Void> task = new FutureTask<>(() -> {
            work.run();
            return null;
        });
        Thread.ofPlatform().daemon().start(task);
        return task;
    }
}
