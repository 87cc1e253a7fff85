package org.chirpgate.internal.server;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A server's URI, taken apart. Only scheme, host and port are ever shown, since the rest can hold a secret.
 *
 * @param host a name or an address, without brackets
 * @param target the path and query as written, or empty
 */
public record ServerAddress(
        String scheme,
        String host,
        int port,
        String target,
        @Nullable String user,
        @Nullable String password) {

    private record Scheme(Protocol protocol, boolean tls, int defaultPort) {}

    private static final Map<String, Scheme> SCHEMES = Map.of(
            "udp", new Scheme(Protocol.SEMTECH_UDP, false, 1700),
            "mqtt", new Scheme(Protocol.CHIRPSTACK_MQTT, false, 1883),
            "mqtts", new Scheme(Protocol.CHIRPSTACK_MQTT, true, 8883),
            "ws", new Scheme(Protocol.BASICS_STATION, false, 80),
            "wss", new Scheme(Protocol.BASICS_STATION, true, 443));

    /**
     * Reads {@code SCHEME://[USER[:PASSWORD]@]HOST[:PORT][/PATH]}.
     *
     * @throws IllegalArgumentException with a message that does not repeat the text
     */
    public static ServerAddress parse(String text) {
        URI uri;
        try {
            uri = new URI(text.strip());
        } catch (URISyntaxException e) {
            throw unreadable();
        }
        String name = String.valueOf(uri.getScheme()).toLowerCase(Locale.ROOT);
        Scheme scheme = SCHEMES.get(name);
        if (scheme == null) {
            throw new IllegalArgumentException(
                    "a server address has no known scheme: start it with udp://, mqtt://, mqtts://, ws:// or wss://");
        }
        if (uri.getRawAuthority() == null) {
            throw unreadable();
        }
        String target = uri.getRawPath() + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery());
        // An @ further on means that a password holds a bare / or #, and what looks like the host is part of it.
        if (target.contains("@") || uri.getRawFragment() != null) {
            throw unreadable();
        }
        return of(name, scheme.defaultPort(), uri.getRawAuthority(), target);
    }

    /** Splits the authority here because {@link URI} refuses host names with underscores, as containers have them. */
    private static ServerAddress of(String scheme, int defaultPort, String authority, String target) {
        int at = authority.lastIndexOf('@');
        String[] login = authority.substring(0, Math.max(at, 0)).split(":", 2);
        String place = authority.substring(at + 1);
        if (!place.matches("([\\w.-]{1,253}|\\[[\\w:.%]+])(:\\d{1,5})?")) {
            throw unreadable();
        }
        int colon = place.endsWith("]") ? -1 : place.lastIndexOf(':');
        int port = colon < 0 ? defaultPort : Integer.parseInt(place.substring(colon + 1));
        if (port < 1 || port > 65_535) {
            throw new IllegalArgumentException("a server's port is out of range: give one from 1 to 65535");
        }
        String host = (colon < 0 ? place : place.substring(0, colon)).replaceAll("[\\[\\]]", "");
        return new ServerAddress(
                scheme,
                host,
                port,
                target,
                at < 0 ? null : decode(login[0]),
                login.length < 2 ? null : decode(login[1]));
    }

    private static String decode(String escaped) {
        return URLDecoder.decode(escaped.replace("+", "%2B"), StandardCharsets.UTF_8);
    }

    private static IllegalArgumentException unreadable() {
        return new IllegalArgumentException("a server address cannot be read: write SCHEME://HOST:PORT, such as"
                + " udp://localhost:1700, and percent-encode any special character in a password");
    }

    public Protocol protocol() {
        return known().protocol();
    }

    public boolean tls() {
        return known().tls();
    }

    private Scheme known() {
        return Objects.requireNonNull(SCHEMES.get(scheme));
    }

    public ServerAddress withTarget(String value) {
        return new ServerAddress(scheme, host, port, value, user, password);
    }

    public String hostAndPort() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }

    @Override
    public String toString() {
        return scheme + "://" + hostAndPort();
    }
}
