package org.chirpgate.internal.radio;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The ways in which samples arrive. */
public enum Transport {
    SOAPY(
            0,
            "format",
            "serial",
            "gain",
            "antenna",
            "ppm",
            "bias_tee",
            "channel",
            "bandwidth",
            "gain.KEY",
            "setting.KEY",
            "device.KEY",
            "stream.KEY"),
    RTL_TCP(1234, "gain", "ppm", "bias_tee"),
    TCP(0, "format"),
    UDP(2000, "format", "header"),
    VITA49(4991, "format", "stream", "endian"),
    ZMQ(0, "format", "socket", "key"),
    STDIN(0, "format"),
    FILE(0, "format");

    private final int defaultPort;
    private final String ownOptions;

    Transport(int defaultPort, String... ownOptions) {
        this.defaultPort = defaultPort;
        this.ownOptions = String.join(" ", ownOptions);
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
        return Stream.concat(Stream.of("rate", "center"), Stream.of(ownOptions.split(" ")))
                .toList();
    }
}
