package org.chirpgate.internal.live;

import java.util.ArrayList;
import java.util.List;
import org.chirpgate.internal.server.Forwarder;
import org.chirpgate.internal.server.ForwarderSettings;
import org.chirpgate.internal.server.Link;
import org.chirpgate.internal.server.Protocol;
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

    /** Returns what an operator should know of how this gateway looks to its servers. */
    public static List<String> advice(GatewaySettings gateway) {
        if (gateway.servers().isEmpty()) {
            return List.of("no server is given, so packets are only printed");
        }
        List<String> lines = new ArrayList<>();
        if (!gateway.radios().stream().allMatch(RadioSetup::isCalibrated)) {
            lines.add("without --rssi-offset, servers get an RSSI that is worked out from the SNR, and errs low");
        }
        if (gateway.radios().stream().allMatch(radio -> radio.transmit() == null)) {
            for (ForwarderSettings server : gateway.servers()) {
                // The other protocols do not tell which server is behind them.
                boolean chirpStack = server.address().protocol() == Protocol.CHIRPSTACK_MQTT;
                lines.add("server " + server.address()
                        + ": there is no transmitter, so a downlink given to this gateway"
                        + " is lost. In ChirpStack, put it in a tenant of its own with private_gateways_down"
                        + (chirpStack ? "" : "; in The Things Stack, set its downlink_path_constraint to NEVER"));
            }
        }
        return lines;
    }
}
