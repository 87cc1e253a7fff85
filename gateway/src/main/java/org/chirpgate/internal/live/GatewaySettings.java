package org.chirpgate.internal.live;

import java.util.List;
import org.chirpgate.internal.kernels.BackendChoice;
import org.chirpgate.internal.server.ForwarderSettings;
import org.chirpgate.internal.transmit.TransmitSettings;
import org.jspecify.annotations.Nullable;

/**
 * All that a gateway needs to run.
 *
 * @param gatewayId the EUI as the status shows it, or empty
 * @param http {@code PORT} or {@code HOST:PORT} for the status page, or null for none
 */
public record GatewaySettings(
        List<RadioSetup> radios,
        List<ForwarderSettings> servers,
        ForwardFilter filter,
        String gatewayId,
        @Nullable String http,
        BackendChoice backend,
        int threads,
        TransmitSettings transmitSettings) {}
