package org.chirpgate.internal.config;

import java.util.List;
import org.chirpgate.internal.region.Region;
import org.chirpgate.internal.region.TransmitRules;
import org.chirpgate.internal.transmit.TransmitSettings;
import org.jspecify.annotations.Nullable;

/** The keys that set the rules and the power of downlinks. They are a promise to users. */
final class TransmitKeys {
    static final List<String> NAMES = List.of(
            "tx_region", "tx_power_offset", "tx_power_max", "duty_cycle_percent", "dwell_seconds", "lbt_threshold");

    private static final double MAX_DBM = 60;

    private TransmitKeys() {}

    static TransmitSettings read(ConfigTable root) {
        Double percent = limit(root, "duty_cycle_percent", 0.001, 100);
        return new TransmitSettings(
                root.get("tx_region", name -> TransmitRules.of(Region.named(name))),
                root.number("tx_power_offset", -MAX_DBM, MAX_DBM),
                root.number("tx_power_max", -MAX_DBM, MAX_DBM),
                percent == null ? null : Math.min(1, percent / 100),
                limit(root, "dwell_seconds", 0.001, 3600),
                limit(root, "lbt_threshold", -150, 0));
    }

    /** Reads a number, or infinity for {@code "off"}. */
    private static @Nullable Double limit(ConfigTable root, String key, double min, double max) {
        String text = root.node().path(key).asText().strip();
        if (text.equalsIgnoreCase("off") || text.equalsIgnoreCase("false")) {
            return Double.POSITIVE_INFINITY;
        }
        try {
            return root.number(key, min, max);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(e.getMessage() + ", or \"off\"", e);
        }
    }
}
