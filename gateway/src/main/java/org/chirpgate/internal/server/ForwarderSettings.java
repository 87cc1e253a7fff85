package org.chirpgate.internal.server;

import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How to reach one server. Each constructor names a bad value in an {@link IllegalArgumentException}.
 *
 * @param topicPrefix ChirpStack's id of the region, such as {@code eu868}; the path of an MQTT address overrides it
 * @param downPort the UDP port for Semtech downlinks, or 0 for the port of the address
 */
public record ForwarderSettings(
        ServerAddress address,
        Eui gatewayId,
        Credentials credentials,
        @Nullable String topicPrefix,
        int downPort,
        Intervals intervals,
        @Nullable Location location,
        QueueLimits queue) {

    /**
     * What proves the gateway to the server, and the server to the gateway. The files are PEM.
     *
     * @param token a Basics Station token or API key, or the MQTT password
     * @param caFile the certificates to trust instead of the system's
     * @param keyFile the key of the client certificate, or null if it is in the certificate's file
     */
    public record Credentials(
            @Nullable String token,
            @Nullable Path caFile,
            @Nullable Path certificateFile,
            @Nullable Path keyFile) {
        public static final Credentials NONE = new Credentials(null, null, null, null);

        public Credentials {
            token = token == null || token.isBlank() ? null : token.strip();
            require(
                    token == null || token.chars().noneMatch(Character::isISOControl),
                    "the token holds a control character: give it as one line");
            require(keyFile == null || certificateFile != null, "a client key needs its certificate: give both");
        }

        @Override
        public String toString() {
            return "Credentials[hidden]";
        }
    }

    /** How often to prove that the link is alive, and how often to send statistics. */
    public record Intervals(Duration keepalive, Duration statistics) {
        public static final Intervals DEFAULT = new Intervals(Duration.ofSeconds(10), Duration.ofSeconds(30));

        public Intervals {
            requireUpToAnHour(keepalive, "the keepalive interval");
            requireUpToAnHour(statistics, "the statistics interval");
        }
    }

    /** Where the antenna stands. */
    public record Location(double latitudeDegrees, double longitudeDegrees, double altitudeMetres) {
        public Location {
            require(Math.abs(latitudeDegrees) <= 90, "the latitude is not from -90 to 90 degrees");
            require(Math.abs(longitudeDegrees) <= 180, "the longitude is not from -180 to 180 degrees");
            require(Math.abs(altitudeMetres) <= 1e6, "the altitude is not within 1000 km of sea level");
        }
    }

    /** How many uplinks may wait for the server, and for how long. */
    public record QueueLimits(int packets, Duration maxAge) {
        public static final QueueLimits DEFAULT = new QueueLimits(4096, Duration.ofSeconds(60));

        public QueueLimits {
            require(packets >= 1 && packets <= 100_000, "the queue's size is not from 1 to 100000 packets");
            requireUpToAnHour(maxAge, "the queue's age limit");
        }
    }

    public ForwarderSettings {
        require(downPort >= 0 && downPort <= 65_535, "the downlink port is not from 1 to 65535");
        require(
                address.tls() || (credentials.caFile() == null && credentials.certificateFile() == null),
                address + " does not use TLS, so it takes no certificates: use mqtts:// or wss://");
        if (address.protocol() == Protocol.CHIRPSTACK_MQTT) {
            String path = address.target().replaceAll("^/+|/+$", "");
            topicPrefix = path.isEmpty() ? topicPrefix : path;
            require(
                    topicPrefix != null && topicPrefix.matches("[\\w./-]{1,200}"),
                    address + " needs ChirpStack's region id as its topic prefix: write it as " + address + "/eu868");
        }
    }

    /** Returns the defaults for an address. */
    public static ForwarderSettings of(String uri, Eui gatewayId) {
        return new ForwarderSettings(
                ServerAddress.parse(uri),
                gatewayId,
                Credentials.NONE,
                null,
                0,
                Intervals.DEFAULT,
                null,
                QueueLimits.DEFAULT);
    }

    /** Returns the same for another gateway, which stands somewhere else. */
    public ForwarderSettings forGateway(Eui id) {
        return new ForwarderSettings(address, id, credentials, topicPrefix, downPort, intervals, null, queue);
    }

    private static void requireUpToAnHour(Duration value, String name) {
        require(
                value.isPositive() && value.compareTo(Duration.ofHours(1)) <= 0,
                name + " is not above 0 and up to 3600 s");
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }
}
