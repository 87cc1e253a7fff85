package org.chirpgate.internal.region;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.chirpgate.AnyChannel;
import org.chirpgate.Channel;
import org.chirpgate.Channel.ImplicitHeader;
import org.chirpgate.Channel.Ldro;
import org.chirpgate.FskChannel;
import org.chirpgate.internal.text.Hertz;
import org.chirpgate.internal.text.Printable;

/**
 * How channels and their settings are written, in flags and in configuration files alike. Bad text gets an {@link
 * IllegalArgumentException} that shows the right form.
 */
public final class ChannelSyntax {
    private static final Pattern SF_RANGE = Pattern.compile("(?:sf)?([5-9]|1[0-2])(?:-(?:sf)?([5-9]|1[0-2]))?");

    private static final String FSK = ":fsk";

    private ChannelSyntax() {}

    /** Reads {@code HZ:BW}, or {@code HZ} alone for 125 kHz. The channel has SF7 to SF12. */
    public static Channel channel(String text) {
        String[] parts = text.split(":", -1);
        if (parts.length > 2) {
            throw refuse(text, "a channel: write its centre and bandwidth as 868.1M:125k");
        }
        // Where the centre is not known, a channel is an offset, and the search prints small ones in steps of 100 Hz.
        double freqHz = Hertz.parse(parts[0]) % 100 == 0 ? Hertz.parse(parts[0]) : Hertz.parseCenter(parts[0]);
        return Channel.of(Math.round(freqHz), parts.length == 1 ? 125e3 : Hertz.parseBandwidth(parts[1]));
    }

    /** Reads a {@link #channel}, or {@code HZ:fsk}. */
    public static AnyChannel anyChannel(String text) {
        return plain(text).endsWith(FSK)
                ? FskChannel.of(Math.round(Hertz.parseCenter(text.substring(0, text.lastIndexOf(':')))))
                : channel(text);
    }

    /** Writes a channel's centre and bandwidth as {@link #anyChannel} reads them. */
    public static String format(AnyChannel channel) {
        return Hertz.format((double) channel.freqHz())
                + (channel instanceof FskChannel ? FSK : ":" + Hertz.format(channel.bandwidthHz()));
    }

    /** Writes rising spreading factors as {@link #spreadingFactors} reads them. */
    public static String format(List<Integer> factors) {
        return factors.size() > 1 && factors.getLast() - factors.getFirst() == factors.size() - 1
                ? factors.getFirst() + "-" + factors.getLast()
                : factors.stream().map(String::valueOf).collect(Collectors.joining(","));
    }

    /** Reads {@code 9}, {@code 7-12} or {@code 7,9-10}. */
    public static List<Integer> spreadingFactors(String text) {
        List<Integer> factors = new ArrayList<>();
        for (String part : plain(text).split(",", -1)) {
            Matcher range = SF_RANGE.matcher(part);
            if (!range.matches()) {
                throw refuse(text, "a list of spreading factors from 5 to 12: write 9, 7-12 or 7,9");
            }
            int first = Integer.parseInt(range.group(1));
            int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
            for (int sf = Math.min(first, last); sf <= Math.max(first, last); sf++) {
                factors.add(sf);
            }
        }
        return factors.stream().distinct().sorted().toList();
    }

    /** Reads {@code 4/5} to {@code 4/8}, and returns 5 to 8. */
    public static int codingRate(String text) {
        if (!plain(text).matches("4/[5-8]")) {
            throw refuse(text, "a coding rate: use 4/5, 4/6, 4/7 or 4/8");
        }
        return plain(text).charAt(2) - '0';
    }

    /** Reads {@code auto}, {@code on} or {@code off}. */
    public static Ldro ldro(String text) {
        return switch (plain(text)) {
            case "auto" -> Ldro.AUTO;
            case "on" -> Ldro.ON;
            case "off" -> Ldro.OFF;
            default -> throw refuse(text, "a low-data-rate setting: use auto, on or off");
        };
    }

    /** Reads {@code LENGTH[,4/N][,nocrc][,sx127x]}. The defaults are 4/5, a CRC and SX126x framing. */
    public static ImplicitHeader implicitHeader(String text) {
        Matcher form =
                Pattern.compile("(\\d{1,4})(?:,(4/\\d))?(,nocrc)?(,sx127x)?").matcher(plain(text));
        if (!form.matches()) {
            throw refuse(text, "an implicit header: write LENGTH[,4/N][,nocrc][,sx127x], such as 12,4/5");
        }
        return new ImplicitHeader(
                Integer.parseInt(form.group(1)),
                form.group(2) == null ? 5 : codingRate(form.group(2)),
                form.group(3) == null,
                form.group(4) != null);
    }

    /** Reads a byte such as {@code 0x34}. The prefix is required, since 34 and 12 read as either base. */
    public static int syncWord(String text) {
        if (!plain(text).matches("0x[0-9a-f]{1,2}")) {
            throw refuse(text, "a sync word: write one byte in hexadecimal, such as 0x34");
        }
        return Integer.decode(plain(text));
    }

    private static String plain(String text) {
        return text.toLowerCase(Locale.ROOT).replace(" ", "");
    }

    private static IllegalArgumentException refuse(String text, String wanted) {
        return new IllegalArgumentException(Printable.quote(text) + " is not " + wanted);
    }
}
