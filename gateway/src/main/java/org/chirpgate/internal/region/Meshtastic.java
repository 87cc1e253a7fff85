package org.chirpgate.internal.region;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chirpgate.Channel;
import org.chirpgate.internal.text.Printable;

/** The channel on which a Meshtastic preset lands when its channel keeps the default name. */
public final class Meshtastic {
    static final String KEY = "MESHTASTIC";

    /** The first preset is the band's default. */
    private record Band(String name, List<Preset> presets, ToDoubleFunction<Preset> centerHz) {}

    private record Preset(String name, String channelName, double bandwidthHz, int sf) {
        Preset(String name, double bandwidthHz, int sf) {
            this(name, name, bandwidthHz, sf);
        }

        /** Returns its form at 2.4 GHz, where 500 kHz become 1625. */
        Preset widened() {
            return new Preset(name, channelName, bandwidthHz * 3.25, sf);
        }

        /** Returns the slot that the djb2 hash of the channel's name picks. */
        int slot(int slots) {
            return Integer.remainderUnsigned(channelName.chars().reduce(5381, (hash, c) -> hash * 33 + c), slots);
        }
    }

    private static final List<Preset> STANDARD = List.of(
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

    private static final List<Preset> LITE =
            List.of(new Preset("LiteFast", 125e3, 9), new Preset("LiteSlow", 125e3, 10));
    private static final List<Preset> NARROW =
            List.of(new Preset("NarrowSlow", 62.5e3, 8), new Preset("NarrowFast", 62.5e3, 7));
    private static final List<Preset> TINY =
            List.of(new Preset("TinyFast", 15_625, 7), new Preset("TinySlow", 15_625, 8));

    /** The firmware allows the last three families only in bands of their own, all but one with a fixed slot. */
    private static final List<Band> BANDS = List.of(
            slotted("US", STANDARD, 902e6, 928e6),
            slotted("EU868", STANDARD, 869.4e6, 869.65e6),
            slotted("EU433", STANDARD, 433e6, 434e6),
            slotted("CN", STANDARD, 470e6, 510e6),
            slotted("JP", STANDARD, 920.5e6, 923.5e6),
            slotted("ANZ", STANDARD, 915e6, 928e6),
            slotted("ANZ433", STANDARD, 433.05e6, 434.79e6),
            slotted("RU", STANDARD, 868.7e6, 869.2e6),
            slotted("KR", STANDARD, 920e6, 923e6),
            slotted("TW", STANDARD, 920e6, 925e6),
            slotted("IN", STANDARD, 865e6, 867e6),
            slotted("NZ865", STANDARD, 864e6, 868e6),
            slotted("TH", STANDARD, 920e6, 925e6),
            slotted("UA433", STANDARD, 433e6, 434.7e6),
            slotted("UA868", STANDARD, 868e6, 868.6e6),
            slotted("MY433", STANDARD, 433e6, 435e6),
            slotted("MY919", STANDARD, 919e6, 924e6),
            slotted("SG923", STANDARD, 917e6, 925e6),
            slotted("PH433", STANDARD, 433e6, 434.7e6),
            slotted("PH868", STANDARD, 868e6, 869.4e6),
            slotted("PH915", STANDARD, 915e6, 918e6),
            slotted("KZ433", STANDARD, 433.075e6, 434.775e6),
            slotted("KZ863", STANDARD, 863e6, 868e6),
            slotted("NP865", STANDARD, 865e6, 868e6),
            slotted("BR902", STANDARD, 902e6, 907.5e6),
            slotted("LORA24", STANDARD.stream().map(Preset::widened).toList(), 2400e6, 2483.5e6),
            new Band("EU866", LITE, preset -> 865.7e6 + preset.slot(4) * 600e3),
            new Band("EUN868", NARROW, preset -> 869.44165e6),
            new Band("ITU1-2M", TINY, preset -> 144.51e6),
            new Band("ITU2-2M", TINY, preset -> 145.01e6),
            new Band("ITU3-2M", TINY, preset -> 144.65e6),
            new Band("ITU2-125CM", NARROW, preset -> 223.65e6),
            new Band("ITU1-70CM", NARROW, preset -> 433.65e6),
            new Band("ITU2-70CM", NARROW, preset -> 433.65e6),
            new Band("ITU3-70CM", NARROW, preset -> 433.65e6));

    private Meshtastic() {}

    /** Returns the default preset in each band. */
    public static List<Region> defaults() {
        return BANDS.stream()
                .map(band -> region(band, band.presets().getFirst()))
                .toList();
    }

    static Region named(String name) {
        String key = RegionNames.plain(name);
        // The name of one band can begin that of another, as with ANZ and ANZ433.
        Band band = BANDS.stream()
                .filter(each -> key.startsWith(KEY + RegionNames.plain(each.name())))
                .max(Comparator.comparingInt(each -> each.name().length()))
                .orElseThrow(() -> unknown(name, "", BANDS.stream().map(Band::name)));
        String rest = key.substring((KEY + RegionNames.plain(band.name())).length());
        return band.presets().stream()
                .filter(preset -> rest.isEmpty() || rest.equals(RegionNames.plain(preset.name())))
                .findFirst()
                .map(preset -> region(band, preset))
                .orElseThrow(() ->
                        unknown(name, "-" + band.name(), band.presets().stream().map(Preset::name)));
    }

    private static IllegalArgumentException unknown(String name, String known, Stream<String> endings) {
        return new IllegalArgumentException("unknown region " + Printable.quote(name) + ": follow Meshtastic" + known
                + " with one of " + endings.map(ending -> "-" + ending).collect(Collectors.joining(", ")));
    }

    /** A band that is cut into slots as wide as the preset, for the presets that fit in it. The count is rounded. */
    private static Band slotted(String name, List<Preset> presets, double lowHz, double highHz) {
        return new Band(
                name,
                presets.stream()
                        .filter(preset -> preset.bandwidthHz() <= highHz - lowHz)
                        .toList(),
                preset -> lowHz
                        + (preset.slot((int) Math.round((highHz - lowHz) / preset.bandwidthHz())) + 0.5)
                                * preset.bandwidthHz());
    }

    private static Region region(Band band, Preset preset) {
        Channel channel = Channel.of(Math.round(band.centerHz().applyAsDouble(preset)), preset.bandwidthHz());
        return new Region(
                "Meshtastic-" + band.name() + "-" + preset.name(),
                List.of(channel.withSpreadingFactors(List.of(preset.sf()))));
    }
}
