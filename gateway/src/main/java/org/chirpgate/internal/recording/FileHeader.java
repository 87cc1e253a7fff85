package org.chirpgate.internal.recording;

/** What a file says of itself before its samples. */
interface FileHeader {
    Hints hints();

    /** Returns where the samples lie, given all that is known of them. */
    SampleLayout layout(Hints hints);
}
