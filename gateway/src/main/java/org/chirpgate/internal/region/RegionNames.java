package org.chirpgate.internal.region;

import static java.util.Map.entry;

import java.util.List;
import java.util.Locale;
import java.util.Map;

/** How people and network servers spell the LoRaWAN plans, and which plans are parts of which. */
public final class RegionNames {
    /** The names in LoRaWAN's Regional Parameters and in The Things Stack, as keys, and ours for them. */
    private static final Map<String, String> OTHERS = Map.ofEntries(
            entry("EU863870", "EU868"),
            entry("EU863", "EU868"),
            entry("US902928", "US915"),
            entry("US902", "US915"),
            entry("AU915928", "AU915"),
            entry("AS920923JP1", "AS923JP1"),
            entry("AS920923JP2", "AS923JP2"),
            entry("AS920923JP3", "AS923JP3"),
            entry("IN865867", "IN865"),
            entry("KR920923", "KR920"),
            entry("CN470510", "CN470"),
            entry("CN779787", "CN779"),
            entry("RU864870", "RU864"));

    private RegionNames() {}

    /** Returns what to suggest in place of a plan that is too wide for an RTL-SDR, or none if it fits. */
    public static List<String> forOneRtlSdr(Region plan) {
        return switch (plan.name()) {
            case "US915", "AU915" -> List.of(plan.name() + "-FSB2", "another sub-band");
            case "CN470" -> List.of("CN470-FSB11", "another sub-band");
            case "AS923" -> List.of("AS920-923", "AS923-925");
            case "AS923-JP2" -> List.of("AS923-JP1", "AS923-JP3");
            case "RU864" -> List.of("RU864-Default");
            default -> List.of();
        };
    }

    /** Returns a name in capitals, without dashes, underscores and spaces. */
    static String plain(String name) {
        return name.toUpperCase(Locale.ROOT).replaceAll("[\\p{Pd}_\\s\\h]", "");
    }

    /** Returns the {@link #plain} form of our name for a plan. */
    static String key(String name) {
        String key = plain(name).replace("TTN", "").replace("MHZ", "");
        int subBand = key.contains("FSB") ? key.indexOf("FSB") : key.length();
        return OTHERS.getOrDefault(key.substring(0, subBand), key.substring(0, subBand)) + key.substring(subBand);
    }
}
