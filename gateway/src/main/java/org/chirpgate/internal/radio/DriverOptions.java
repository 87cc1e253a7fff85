package org.chirpgate.internal.radio;

import java.util.LinkedHashMap;
import java.util.Map;
import org.chirpgate.internal.text.Hertz;
import org.chirpgate.internal.text.Printable;
import org.jspecify.annotations.Nullable;

/**
 * The options that only a SoapySDR driver has. One that was not given is null or empty.
 *
 * @param device the arguments that find and open the device, its serial among them
 * @param bandwidthHz of the analogue filter
 * @param gainsDb by the name of the stage
 * @param stream the arguments that open the stream
 */
public record DriverOptions(
        Map<String, String> device,
        int channel,
        @Nullable String antenna,
        @Nullable Double bandwidthHz,
        Map<String, Double> gainsDb,
        Map<String, String> settings,
        Map<String, String> stream) {

    /** The widest gain range that we know is a HackRF's, 0 to 116 dB. */
    static final int MAX_GAIN_DB = 150;

    private static final int MAX_CHANNEL = 63;

    static DriverOptions of(Query query) {
        Map<String, String> device = new LinkedHashMap<>(query.family("device", DriverOptions::text));
        if (device.containsKey("driver")) {
            throw new IllegalArgumentException("device.driver is not an option: write soapy://DRIVER");
        }
        String serial = query.read("serial", DriverOptions::text);
        if (serial != null) {
            device.put("serial", serial);
        }
        return new DriverOptions(
                Map.copyOf(device),
                query.read("channel", text -> (int) Query.whole(text, 0, MAX_CHANNEL), 0),
                query.read("antenna", DriverOptions::text),
                query.read("bandwidth", Hertz::parseRate),
                query.family("gain", text -> Query.number(text, -MAX_GAIN_DB, MAX_GAIN_DB)),
                query.family("setting", DriverOptions::text),
                query.family("stream", DriverOptions::text));
    }

    private static String text(String value) {
        if (value.isBlank() || !Printable.escape(value).equals(value)) {
            throw new IllegalArgumentException(Printable.quote(value) + " is empty or holds a control character");
        }
        return value.strip();
    }
}
