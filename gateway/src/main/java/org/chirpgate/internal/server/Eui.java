package org.chirpgate.internal.server;

import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Pattern;
import org.chirpgate.internal.text.Printable;

/** A 64-bit identifier of a gateway or a device. */
public record Eui(long value) {
    private static final HexFormat HEX = HexFormat.of();
    private static final Pattern DIGITS = Pattern.compile("[0-9a-f]{16}");

    /**
     * Reads 16 hexadecimal digits as people copy them: in either case, with dashes, colons or spaces, and after
     * {@code 0x} or {@code eui-}.
     *
     * @throws IllegalArgumentException for anything else
     */
    public static Eui parse(String text) {
        String digits = text.strip()
                .toLowerCase(Locale.ROOT)
                .replaceFirst("^(0x|eui-)", "")
                .replaceAll("[-: ]", "");
        if (!DIGITS.matcher(digits).matches()) {
            throw new IllegalArgumentException("gateway id " + Printable.quote(text)
                    + " is not an EUI: give 16 hexadecimal digits, such as 0016c001ff000001");
        }
        return new Eui(HexFormat.fromHexDigitsToLong(digits));
    }

    /** Returns 16 lower-case digits. */
    @Override
    public String toString() {
        return HEX.toHexDigits(value);
    }
}
