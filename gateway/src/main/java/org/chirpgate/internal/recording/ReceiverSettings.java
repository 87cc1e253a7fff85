package org.chirpgate.internal.recording;

import org.chirpgate.Receiver;
import org.chirpgate.internal.kernels.BackendChoice;

/** What runs the receivers of a recording or a gateway. */
public record ReceiverSettings(BackendChoice backend, int threads) {
    /** Starts the description of a receiver that lacks only its radios. */
    public Receiver.Builder builder() {
        return Receiver.builder()
                .backend(backend.name())
                .devices(backend.devices().stream().mapToInt(Integer::intValue).toArray())
                .threads(threads);
    }
}
