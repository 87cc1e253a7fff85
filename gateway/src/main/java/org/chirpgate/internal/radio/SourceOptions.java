package org.chirpgate.internal.radio;

import java.util.List;
import java.util.Locale;
import org.chirpgate.internal.crystal.Crystal;
import org.chirpgate.internal.recording.SampleType;
import org.chirpgate.internal.text.Hertz;
import org.chirpgate.internal.text.Printable;
import org.jspecify.annotations.Nullable;

/**
 * What follows the ? of a source's address. An option that was not given is null, or has its default.
 *
 * @param gainDb NaN for the tuner's automatic gain
 * @param ppm the crystal's error; rtl_tcp takes only whole numbers
 * @param littleEndian whether VITA-49 samples are little-endian, against the standard
 * @param pull whether the ZeroMQ sink is a PUSH socket rather than a PUB one
 * @param key the ZeroMQ topic
 * @param combine whether its streams are antennas on one clock, which a flag or a key says
 */
public record SourceOptions(
        @Nullable Double rateHz,
        @Nullable Double centerHz,
        @Nullable SampleType format,
        @Nullable Double gainDb,
        @Nullable Number ppm,
        @Nullable Boolean biasTee,
        Header header,
        @Nullable Long streamId,
        boolean littleEndian,
        boolean pull,
        String key,
        DriverOptions driver,
        boolean combine) {

    private static final int MAX_GAIN_DB = 100;

    /** What GNU Radio's UDP sink puts ahead of the samples. */
    public enum Header {
        NONE(0),
        COUNTER(8),
        /** Ten bytes, which the sender's compiler pads. */
        COUNTER_SIZE(16);

        private final int bytes;

        Header(int bytes) {
            this.bytes = bytes;
        }

        public int bytes() {
            return bytes;
        }
    }

    static SourceOptions parse(String query, Transport transport) {
        return of(new Query(query, transport.scheme(), "source", transport.options()), transport);
    }

    static SourceOptions of(Query query, Transport transport) {
        boolean local = transport == Transport.SOAPY;
        return new SourceOptions(
                query.read("rate", Hertz::parseRate),
                query.read("center", Hertz::parseCenter),
                query.read("format", SampleType::parse),
                query.read("gain", text -> gain(text, local ? DriverOptions.MAX_GAIN_DB : MAX_GAIN_DB)),
                transport == Transport.RTL_TCP
                        ? query.<Number>read("ppm", text -> Query.whole(text, -Crystal.MAX_PPM, Crystal.MAX_PPM))
                        : query.<Number>read("ppm", SourceOptions::parsePpm),
                query.read("bias_tee", SourceOptions::isOn),
                Header.valueOf(
                        query.oneOf("header", "none", "counter", "counter_size").toUpperCase(Locale.ROOT)),
                query.read("stream", text -> Query.whole(text, 0, 0xFFFF_FFFFL)),
                query.oneOf("endian", "big", "little").equals("little"),
                query.oneOf("socket", "sub", "pull").equals("pull"),
                query.read("key", text -> text, ""),
                DriverOptions.of(query),
                false);
    }

    SourceOptions orElse(
            @Nullable Double rate,
            @Nullable Double center,
            @Nullable SampleType type,
            @Nullable Double errorPpm,
            boolean antennas) {
        return new SourceOptions(
                rateHz == null ? rate : rateHz,
                centerHz == null ? center : centerHz,
                format == null ? type : format,
                gainDb,
                ppm == null ? errorPpm : ppm,
                biasTee,
                header,
                streamId,
                littleEndian,
                pull,
                key,
                driver,
                combine || antennas);
    }

    /** Reads a crystal's error, from an address or a flag. */
    public static double parsePpm(String text) {
        return Query.number(text.strip(), -Crystal.MAX_PPM, Crystal.MAX_PPM);
    }

    private static boolean isOn(String text) {
        return List.of("on", "true", "1").contains(Query.word(text, "off", "on", "false", "true", "0", "1"));
    }

    private static double gain(String text, int maxDb) {
        if (Query.plain(text).equals("auto")) {
            return Double.NaN;
        }
        if (!text.matches("-?\\d{1,3}(\\.\\d{1,3})?") || Math.abs(Double.parseDouble(text)) > maxDb) {
            throw new IllegalArgumentException(Printable.quote(text) + " is not auto or a gain in dB, such as 29.7");
        }
        return Double.parseDouble(text);
    }
}
