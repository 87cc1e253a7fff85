package org.chirpgate.internal.live;

import org.chirpgate.internal.server.Forwarder;
import org.chirpgate.internal.server.ForwarderSettings;
import org.chirpgate.internal.server.Link;
import org.chirpgate.internal.server.ReconnectingForwarder;
import org.chirpgate.internal.server.chirpstack.ChirpStackLink;
import org.chirpgate.internal.server.semtech.SemtechLink;
import org.chirpgate.internal.server.station.StationLink;

/** Gives each server the link of its protocol. */
public final class Forwarders {
    private Forwarders() {}

    /**
     * Starts the forwarder that the address asks for, without waiting for its server.
     *
     * @throws IllegalArgumentException if a certificate or key cannot be used
     */
    public static Forwarder start(ForwarderSettings settings, Forwarder.Host host) {
        Link.Opener opener = switch (settings.address().protocol()) {
            case SEMTECH_UDP -> SemtechLink.opener(settings, host);
            case CHIRPSTACK_MQTT -> ChirpStackLink.opener(settings, host);
            case BASICS_STATION -> StationLink.opener(settings, host);
        };
        return new ReconnectingForwarder(settings, opener, host.downlinks() != null);
    }
}
