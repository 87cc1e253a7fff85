package org.chirpgate.internal.radio;

import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.Locale;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.recording.SampleType;
import org.chirpgate.internal.text.Printable;
import org.jspecify.annotations.Nullable;

/**
 * Where a radio's samples come from.
 *
 * @param host a name or an address without brackets, a file's path, or a SoapySDR driver's name
 */
public record SourceAddress(Transport transport, String host, int port, SourceOptions options) {
    static final int MAX_CHARS = 4096;
    private static final int MAX_PORT = 65_535;
    private static final Pattern NETWORK = Pattern.compile("([\\w+-]+)://(.*)");
    private static final Pattern DRIVER = Pattern.compile("([\\w-]{1,64})/?");
    private static final Pattern PLACE = Pattern.compile("(?:\\[([\\w:.%]+)]|([\\w.-]*))(?::(\\d{1,5}))?/?");

    /** A host with a port, or an IPv4 address, with no scheme before it. A file of such a name needs {@code file:}. */
    private static final Pattern BARE_PLACE =
            Pattern.compile("(?!file:)(?:\\[[\\w:.%]+]|[\\w.-]*):\\d{1,5}|\\d{1,3}(?:\\.\\d{1,3}){3}|localhost");

    /**
     * Reads {@code SCHEME://HOST:PORT}, {@code soapy://DRIVER}, {@code -}, {@code file:PATH} or a bare path, each with an optional {@code
     * ?NAME=VALUE&...}. A host that is left out is loopback.
     *
     * @throws IllegalArgumentException for anything else
     */
    public static SourceAddress parse(String text) {
        String[] parts = text.strip().split("\\?", 2);
        String place = parts[0];
        String query = parts.length > 1 ? parts[1] : "";
        if (place.isEmpty() || text.length() > MAX_CHARS) {
            throw refuse(text);
        }
        if (place.equals("-")) {
            return new SourceAddress(Transport.STDIN, "", 0, SourceOptions.parse(query, Transport.STDIN));
        }
        if (BARE_PLACE.matcher(place).matches()) {
            throw new IllegalArgumentException(
                    "source " + Printable.quote(place) + " has no scheme: did you mean rtl_tcp://" + place
                            + "? Other streams take tcp://, udp://, vita49:// or zmq://");
        }
        Matcher network = NETWORK.matcher(place);
        if (place.startsWith("file:") || !network.matches()) {
            String path = place.replaceFirst("^file:(//)?", "");
            return new SourceAddress(Transport.FILE, path, 0, SourceOptions.parse(query, Transport.FILE));
        }
        String scheme = network.group(1).toLowerCase(Locale.ROOT);
        if (scheme.equals("kafka")) {
            throw new IllegalArgumentException(
                    "a topic is not a radio: decode it with run --source kafka://HOST/TOPIC");
        }
        Transport transport = Arrays.stream(Transport.values())
                .filter(each -> each.scheme().equals(scheme) && each != Transport.STDIN && each != Transport.FILE)
                .findAny()
                .orElseThrow(() -> refuse(text));
        return at(
                transport, network.group(2), SourceOptions.parse(query, transport), "source " + Printable.quote(text));
    }

    /** Reads what stands between the :// and the ?. The subject begins the message if that is wrong. */
    static SourceAddress at(Transport transport, String place, SourceOptions options, String subject) {
        if (transport == Transport.SOAPY) {
            Matcher driver = DRIVER.matcher(place);
            if (!driver.matches()) {
                throw new IllegalArgumentException(
                        subject + " names no driver: write one such as soapy://rtlsdr; chirpgate devices lists them");
            }
            return new SourceAddress(transport, driver.group(1), 0, options);
        }
        Matcher where = PLACE.matcher(place);
        String form = transport.scheme() + "://HOST:PORT";
        if (!where.matches()) {
            throw new IllegalArgumentException(subject + " has no usable host and port: write " + form);
        }
        String host = where.group(1) == null ? where.group(2) : where.group(1);
        int port = where.group(3) == null ? transport.defaultPort() : Integer.parseInt(where.group(3));
        if (port < 1 || port > MAX_PORT) {
            throw new IllegalArgumentException(subject + " needs a port from 1 to 65535: write " + form);
        }
        return new SourceAddress(transport, host.isEmpty() ? "127.0.0.1" : host, port, options);
    }

    private static IllegalArgumentException refuse(String text) {
        return new IllegalArgumentException(Printable.quote(text) + " is not a source: write rtl_tcp://, tcp://,"
                + " udp://, vita49:// or zmq:// and then HOST:PORT, or soapy://DRIVER, or a file's path, or - for"
                + " standard input");
    }

    /** Returns a copy with these values where the address has none of its own. */
    public SourceAddress orElse(
            @Nullable Double rateHz, @Nullable Double centerHz, @Nullable SampleType format, @Nullable Double ppm) {
        return new SourceAddress(transport, host, port, options.orElse(rateHz, centerHz, format, ppm, false));
    }

    /**
     * Returns a copy whose streams are the antennas of one radio.
     *
     * @throws IllegalArgumentException if such a source has only one
     */
    public SourceAddress combined() {
        if (transport != Transport.FILE && transport != Transport.SOAPY) {
            throw new IllegalArgumentException(
                    this + " carries one antenna: --combine takes a recording or a soapy:// radio with several");
        }
        return new SourceAddress(transport, host, port, options.orElse(null, null, null, null, true));
    }

    /**
     * Returns the format in which a stream's samples arrive, unless the stream itself says otherwise.
     *
     * @throws IllegalArgumentException if it is not known, or cannot be read live
     */
    public SampleFormat format() {
        SampleType given = options.format();
        if (transport == Transport.RTL_TCP) {
            return SampleFormat.CU8;
        }
        if (given != null && given.isNative()) {
            return given.delivered();
        }
        if (given != null || transport == Transport.TCP || transport == Transport.STDIN) {
            throw new IllegalArgumentException(this + " needs its sample format: give --format cu8, cs8, cs16 or cf32");
        }
        return transport == Transport.VITA49 ? SampleFormat.CS16 : SampleFormat.CF32;
    }

    /** Looks the host up. */
    public InetSocketAddress socketAddress() {
        return new InetSocketAddress(host, port);
    }

    public String hostAndPort() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }

    @Override
    public String toString() {
        return switch (transport) {
            case STDIN -> "standard input";
            case FILE -> Printable.escape(host);
            case SOAPY ->
                "soapy://" + host
                        + new TreeMap<>(options.driver().device())
                                .entrySet().stream()
                                        .map(each -> (each.getKey().equals("serial") ? "" : "device.") + each)
                                        .collect(Collectors.joining("&", "?", ""))
                                        .replaceFirst("^\\?$", "");
            default ->
                transport.scheme() + "://" + hostAndPort()
                        + (options.streamId() == null ? "" : "?stream=" + options.streamId());
        };
    }
}
