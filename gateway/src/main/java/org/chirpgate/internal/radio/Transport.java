package org.chirpgate.internal.radio;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The ways in which samples arrive. */
public enum Transport {
    SOAPY(
            0,
            "format",
            "serial",
            "gain",
            "antenna",
            "bias_tee",
            "channel",
            "bandwidth",
            "gain.KEY",
            "setting.KEY",
            "device.KEY",
            "stream.KEY"),
    RTL_TCP(1234, "gain", "bias_tee"),
    TCP(0, "format"),
    UDP(2000, "format", "header"),
    VITA49(4991, "format", "stream", "endian"),
    ZMQ(0, "format", "socket", "key"),
    STDIN(0, "format"),
    FILE(0, "format");

    /** The options whose names mean nothing else, as a flag or in a file. */
    private static final String ONLY_IN_ADDRESS = "gain|bias_tee|antenna|serial|header|endian|stream";

    private final int defaultPort;
    private final String ownOptions;

    Transport(int defaultPort, String... ownOptions) {
        this.defaultPort = defaultPort;
        this.ownOptions = String.join(" ", ownOptions);
    }

    /** Says where a setting belongs, if it is one that only the address of a source can carry. */
    public static Optional<String> hintFor(String setting, String value) {
        String name = setting.toLowerCase(Locale.ROOT).replace('-', '_');
        if (!name.matches(ONLY_IN_ADDRESS)) {
            return Optional.empty();
        }
        String query = "?" + name + "=" + (value.matches("[\\w.-]{1,20}") ? value : "VALUE");
        return Optional.of(Stream.of(values())
                .filter(transport -> transport.options().contains(name))
                .map(transport -> transport.scheme() + (transport == SOAPY ? "://DRIVER" : "://HOST:PORT") + query)
                .collect(Collectors.joining(" or ", name + " goes in the source's address, as in ", "")));
    }

    String scheme() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Returns 0 where there is no usual port. */
    int defaultPort() {
        return defaultPort;
    }

    /** Returns the names that may follow the ? of an address. */
    List<String> options() {
        return Stream.concat(Stream.of("rate", "center", "ppm"), Stream.of(ownOptions.split(" ")))
                .toList();
    }
}
