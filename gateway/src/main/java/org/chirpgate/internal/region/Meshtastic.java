package org.chirpgate.internal.region;

import java.util.List;
import java.util.stream.Collectors;
import org.chirpgate.Channel;
import org.chirpgate.internal.text.Printable;

/** The channel on which a Meshtastic preset lands when its channel keeps the default name. */
public final class Meshtastic {
    static final String KEY = "MESHTASTIC";

    private record Band(String name, long lowHz, long highHz) {}

    /** The slot is chosen by a hash of {@code channelName}. */
    private record Preset(String name, String channelName, double bandwidthHz, int sf) {
        Preset(String name, double bandwidthHz, int sf) {
            this(name, name, bandwidthHz, sf);
        }
    }

    private static final List<Band> BANDS = List.of(
            new Band("US", 902_000_000, 928_000_000),
            new Band("EU868", 869_400_000, 869_650_000),
            new Band("EU433", 433_000_000, 434_000_000));

    /** The default comes first. */
    private static final List<Preset> PRESETS = List.of(
            new Preset("LongFast", 250e3, 11),
            new Preset("ShortTurbo", 500e3, 7),
            new Preset("MediumTurbo", 500e3, 9),
            new Preset("LongTurbo", 500e3, 11),
            new Preset("ShortFast", 250e3, 7),
            new Preset("ShortSlow", 250e3, 8),
            new Preset("MediumFast", 250e3, 9),
            new Preset("MediumSlow", 250e3, 10),
            new Preset("LongModerate", "LongMod", 125e3, 11),
            new Preset("LongSlow", 125e3, 12));

    private Meshtastic() {}

    /** Returns the default preset in each band. */
    public static List<Region> defaults() {
        return BANDS.stream().map(band -> region(band, PRESETS.getFirst())).toList();
    }

    static Region named(String name) {
        String key = Region.key(name);
        for (Band band : BANDS) {
            for (Preset preset : PRESETS) {
                if (key.equals(KEY + band.name()) || key.equals(KEY + band.name() + Region.key(preset.name()))) {
                    return region(band, preset);
                }
            }
        }
        throw new IllegalArgumentException("unknown region " + Printable.quote(name)
                + ": use Meshtastic-US, Meshtastic-EU868 or Meshtastic-EU433, alone or followed by one of "
                + PRESETS.stream().map(preset -> "-" + preset.name()).collect(Collectors.joining(", ")));
    }

    private static Region region(Band band, Preset preset) {
        String name = "Meshtastic-" + band.name() + "-" + preset.name();
        int slots = (int) ((band.highHz() - band.lowHz()) / preset.bandwidthHz());
        if (slots == 0) {
            throw new IllegalArgumentException(name + " is wider than its band: choose a narrower preset");
        }
        int djb2 = preset.channelName().chars().reduce(5381, (hash, c) -> hash * 33 + c);
        double offsetHz = (Integer.remainderUnsigned(djb2, slots) + 0.5) * preset.bandwidthHz();
        Channel channel = Channel.of(band.lowHz() + Math.round(offsetHz), preset.bandwidthHz());
        return new Region(name, List.of(channel.withSpreadingFactors(List.of(preset.sf()))));
    }
}
