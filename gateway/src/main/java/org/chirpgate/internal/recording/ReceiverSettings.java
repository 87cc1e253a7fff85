package org.chirpgate.internal.recording;

/** What runs the receivers of a {@link Playback}. */
public record ReceiverSettings(String backend, int threads) {}
