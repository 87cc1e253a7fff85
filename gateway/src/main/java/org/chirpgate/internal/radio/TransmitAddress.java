package org.chirpgate.internal.radio;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.recording.SampleType;
import org.chirpgate.internal.text.Printable;

/**
 * Where a radio's downlinks go.
 *
 * @param place the device or the port, with the options that a source has too
 * @param advanceSeconds how much sooner every burst is sent, for the delay of filters
 * @param leadSeconds how far at most an endless stream is written ahead of the air
 * @param byEar whether the delay is to be learnt even though a clock or a count would tell it
 */
public record TransmitAddress(SourceAddress place, double advanceSeconds, double leadSeconds, boolean byEar) {
    private static final Pattern FORM = Pattern.compile("(?i)(soapy|tcp|zmq)://([^?]*)(?:\\?(.*))?");
    private static final List<String> TIMING_OPTIONS = List.of("advance_us", "lead_ms", "timing");

    /** Above a HackRF's buffers, and leaves half of the 0.67 s by which ChirpStack is ahead of RX1. */
    private static final double DEVICE_LEAD_MILLIS = 300;

    /** Several of GNU Radio's buffers at 2 MS/s. */
    private static final double SOCKET_LEAD_MILLIS = 100;

    private static final double MIN_LEAD_MILLIS = 10;

    /** With more, no answer could make RX1. */
    private static final double MAX_LEAD_MILLIS = 800;

    /** Within the margin that every transmitter adds to its notice. */
    private static final double MAX_ADVANCE_MICROS = 20_000;

    private static final double MIN_RATE_HZ = 200e3;
    private static final double MAX_RATE_HZ = 32e6;

    /**
     * Reads {@code soapy://DRIVER}, {@code tcp://HOST:PORT} or {@code zmq://HOST:PORT}, each with an optional {@code
     * ?NAME=VALUE&...}.
     *
     * @throws IllegalArgumentException for anything else
     */
    public static TransmitAddress parse(String text) {
        Matcher form = FORM.matcher(text.strip());
        if (text.length() > SourceAddress.MAX_CHARS || !form.matches()) {
            throw new IllegalArgumentException(Printable.quote(text)
                    + " is not a transmitter: write soapy://DRIVER, tcp://HOST:PORT or zmq://HOST:PORT");
        }
        Transport transport = Transport.valueOf(form.group(1).toUpperCase(Locale.ROOT));
        boolean local = transport == Transport.SOAPY;
        Stream<String> own = local
                ? transport.options().stream().filter(name -> !name.equals("format"))
                : Transport.TCP.options().stream().filter(name -> !name.equals("ppm"));
        Query query = new Query(
                form.group(3) == null ? "" : form.group(3),
                transport.scheme(),
                "transmitter",
                Stream.concat(own, TIMING_OPTIONS.stream()).toList());
        SourceOptions options = SourceOptions.of(query, transport);
        check(options);
        return new TransmitAddress(
                SourceAddress.at(transport, form.group(2), options, "transmitter " + Printable.quote(text)),
                query.read("advance_us", us -> Query.number(us, -MAX_ADVANCE_MICROS, MAX_ADVANCE_MICROS), 0.0) / 1e6,
                query.read(
                                "lead_ms",
                                ms -> Query.number(ms, MIN_LEAD_MILLIS, MAX_LEAD_MILLIS),
                                local ? DEVICE_LEAD_MILLIS : SOCKET_LEAD_MILLIS)
                        / 1e3,
                query.oneOf("timing", "auto", "ear").equals("ear"));
    }

    private static void check(SourceOptions options) {
        Double rateHz = options.rateHz();
        Double gainDb = options.gainDb();
        SampleType format = options.format();
        if (rateHz != null && (rateHz < MIN_RATE_HZ || rateHz > MAX_RATE_HZ)) {
            throw new IllegalArgumentException("transmitter option rate: give one from 200k to 32M");
        }
        if (gainDb != null && gainDb.isNaN()) {
            throw new IllegalArgumentException(
                    "transmitter option gain: give it in dB, since power cannot be automatic");
        }
        if (format != null && (!format.isNative() || format.delivered() == SampleFormat.CU8)) {
            throw new IllegalArgumentException("transmitter option format: give cf32, cs16 or cs8");
        }
    }

    /** Returns whether this is the other half of a source's device. Without a serial of its own, it takes the source's. */
    public boolean isIn(SourceAddress source) {
        Map<String, String> own = place.options().driver().device();
        return hasDriverOf(source)
                && source.options().driver().device().entrySet().containsAll(own.entrySet());
    }

    /** Returns whether this and a source are SoapySDR devices of one kind. */
    public boolean hasDriverOf(SourceAddress source) {
        return place.transport() == Transport.SOAPY
                && source.transport() == Transport.SOAPY
                && place.host().equals(source.host());
    }

    @Override
    public String toString() {
        return place.toString();
    }
}
