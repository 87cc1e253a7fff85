package org.chirpgate.internal.region;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chirpgate.Channel;
import org.chirpgate.FskChannel;
import org.chirpgate.internal.text.Printable;

/**
 * A named plan of LoRa uplink channels.
 *
 * @param name as the docs spell it
 * @param channels the 125 kHz ones first, in the order in which networks number them
 */
public record Region(String name, List<Channel> channels) {
    /** The LoRaWAN plans, without their sub-bands and other parts. */
    public static final List<String> LORAWAN = List.of(
            "EU868",
            "US915",
            "AU915",
            "AS923",
            "AS923-2",
            "AS923-3",
            "AS923-4",
            "AS923-JP1",
            "AS923-JP2",
            "AS923-JP3",
            "IN865",
            "KR920",
            "EU433",
            "CN470",
            "CN779",
            "RU864");

    private static final Pattern SUB_BAND = Pattern.compile("(US915|AU915|CN470)FSB(\\d{1,2})");
    private static final int SUB_BAND_CHANNELS = 8;
    private static final long STEP_HZ = 200_000;

    public Region {
        channels = List.copyOf(channels);
    }

    /**
     * Finds a plan such as {@code EU868}, {@code US915-FSB2} or {@code Meshtastic-US-LongFast}. Case, dashes and
     * underscores do not matter, and {@link RegionNames} knows other spellings.
     *
     * @throws IllegalArgumentException if there is none; the message lists the names
     */
    public static Region named(String name) {
        String key = RegionNames.key(name);
        if (key.startsWith(Meshtastic.KEY)) {
            return Meshtastic.named(name);
        }
        Matcher subBand = SUB_BAND.matcher(key);
        if (subBand.matches()) {
            return named(subBand.group(1)).subBand(Integer.parseInt(subBand.group(2)));
        }
        return switch (key) {
            case "EU868" -> of(key, grid(868_100_000, 3), grid(867_100_000, 5), wide(868_300_000));
            case "US915" -> of(key, grid(902_300_000, 64, STEP_HZ, 125e3, 7, 10), widest(903_000_000));
            case "AU915" -> of(key, grid(915_200_000, 64), widest(915_900_000));
            case "AS923", "AS9231" ->
                of(
                        "AS923",
                        grid(923_200_000, 2),
                        grid(922_000_000, 6),
                        grid(923_600_000, 6),
                        wide(922_100_000),
                        wide(924_500_000));
            case "AS920923" -> of("AS920-923", grid(923_200_000, 2), grid(922_000_000, 6), wide(922_100_000));
            case "AS923925" -> of("AS923-925", grid(923_200_000, 8), wide(924_500_000));
            case "AS9232" -> of("AS923-2", grid(921_400_000, 8));
            case "AS9233" -> of("AS923-3", grid(916_600_000, 8));
            case "AS9234" -> of("AS923-4", grid(917_300_000, 9));
            case "AS923JP1" -> of("AS923-JP1", grid(923_200_000, 2), grid(922_000_000, 6), wide(922_100_000));
            case "AS923JP2" ->
                of("AS923-JP2", grid(923_200_000, 2), grid(922_800_000, 2), grid(920_600_000, 4), wide(923_100_000));
            case "AS923JP3" -> of("AS923-JP3", grid(920_600_000, 8), wide(922_100_000));
            case "RU864" -> of(key, grid(868_900_000, 2), grid(864_100_000, 5));
            case "RU864DEFAULT" -> of("RU864-Default", grid(868_900_000, 2));
            case "CN779" -> of(key, grid(779_500_000, 3), grid(780_500_000, 3));
            case "IN865" ->
                of(key, grid(865_062_500, 1), grid(865_402_500, 1), grid(865_985_000, 5), grid(865_232_500, 1));
            case "KR920" -> of(key, grid(922_100_000, 7));
            case "EU433" -> of(key, grid(433_175_000, 8), wide(434_075_000));
            case "CN470" -> of(key, grid(470_300_000, 96));
            default ->
                throw new IllegalArgumentException("unknown region " + Printable.quote(name) + ": use one of "
                        + String.join(", ", LORAWAN) + ", a sub-band such as US915-FSB2, or Meshtastic-EU868");
        };
    }

    /** Returns the FSK channels that The Things Network adds to it. */
    public List<FskChannel> fskChannels() {
        return switch (name) {
            case "EU868" -> List.of(FskChannel.of(868_800_000));
            case "AS923" -> List.of(FskChannel.of(921_800_000), FskChannel.of(924_800_000));
            case "AS920-923", "AS923-JP1" -> List.of(FskChannel.of(921_800_000));
            case "AS923-925" -> List.of(FskChannel.of(924_800_000));
            default -> List.of();
        };
    }

    /** Returns the FSK channels of all plans that lie wholly in a band. */
    public static List<FskChannel> fskChannelsIn(double sampleRateHz, double centerHz) {
        return LORAWAN.stream()
                .flatMap(name -> named(name).fskChannels().stream())
                .distinct()
                .filter(channel -> channel.fitsIn(sampleRateHz, centerHz))
                .toList();
    }

    /** Returns the channels that lie wholly in the band of a radio. */
    public List<Channel> channelsIn(double sampleRateHz, double centerHz) {
        return channels.stream().filter(c -> c.fitsIn(sampleRateHz, centerHz)).toList();
    }

    @Override
    public String toString() {
        return name;
    }

    /** Sub-bands count from 1. Each has eight narrow channels and, where the plan has them, one of 500 kHz. */
    private Region subBand(int number) {
        int narrow =
                (int) channels.stream().filter(c -> c.bandwidthHz() < 500e3).count();
        int count = narrow / SUB_BAND_CHANNELS;
        if (number < 1 || number > count) {
            throw new IllegalArgumentException(name + " has no sub-band " + number + ": use FSB1 to FSB" + count);
        }
        return of(
                name + "-FSB" + number,
                channels.subList((number - 1) * SUB_BAND_CHANNELS, number * SUB_BAND_CHANNELS),
                narrow < channels.size() ? List.of(channels.get(narrow + number - 1)) : List.of());
    }

    @SafeVarargs
    private static Region of(String name, List<Channel>... groups) {
        List<Channel> all = new ArrayList<>();
        for (List<Channel> group : groups) {
            all.addAll(group);
        }
        return new Region(name, all);
    }

    private static List<Channel> wide(long freqHz) {
        return grid(freqHz, 1, 0, 250e3, 7, 7);
    }

    private static List<Channel> widest(long firstHz) {
        return grid(firstHz, 8, SUB_BAND_CHANNELS * STEP_HZ, 500e3, 8, 8);
    }

    private static List<Channel> grid(long firstHz, int count) {
        return grid(firstHz, count, STEP_HZ, 125e3, 7, 12);
    }

    private static List<Channel> grid(long firstHz, int count, long stepHz, double widthHz, int minSf, int maxSf) {
        List<Channel> channels = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            channels.add(Channel.of(firstHz + i * stepHz, widthHz).withSpreadingFactors(minSf, maxSf));
        }
        return channels;
    }
}
