package org.chirpgate.internal.kafka.worker;

import org.jspecify.annotations.Nullable;

/**
 * What a partition's owner leaves for the next, as the group's committed offset and its metadata.
 *
 * @param replayOffset where to begin, so as to see the whole of every frame that has not been forwarded
 * @param doneOffset the records before this had been decoded, and the servers had what came of them
 */
record Checkpoint(long replayOffset, long doneOffset) {
    private static final String KEY = "done=";

    /** Reads a commit. One that another tool made, such as a reset of the group, has nothing done beyond it. */
    static Checkpoint of(long offset, @Nullable String metadata) {
        return metadata != null && metadata.matches(KEY + "\\d{1,18}")
                ? new Checkpoint(offset, Long.parseLong(metadata.substring(KEY.length())))
                : new Checkpoint(offset, offset);
    }

    String metadata() {
        return KEY + doneOffset;
    }
}
