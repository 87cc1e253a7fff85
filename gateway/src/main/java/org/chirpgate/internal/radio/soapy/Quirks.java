package org.chirpgate.internal.radio.soapy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.chirpgate.internal.radio.Bands;

/** What particular drivers need, and do not tell through SoapySDR. */
final class Quirks {
    /** The keys of the bias tee in rtlsdr and airspy, sdrplay, bladerf and hackrf, in that order. */
    private static final List<String> RECEIVE_BIAS_TEES = List.of("biastee", "biasT_ctrl", "biastee_rx", "bias_tx");

    /** The same for a transmitter, in bladerf and hackrf. */
    private static final List<String> TRANSMIT_BIAS_TEES = List.of("biastee_tx", "bias_tx");

    private static final Set<String> NETWORKED =
            Set.of("remote", "plutosdr", "netsdr", "rfspace", "redpitaya", "rtltcp", "spyserver", "afedri", "iris");

    /** These look on USB only; uhd does so with the arguments that it is given here. */
    private static final Set<String> LOCAL =
            Set.of("rtlsdr", "hackrf", "airspy", "airspyhf", "bladerf", "lime", "sdrplay", "uhd");

    private Quirks() {}

    static boolean searchesNetwork(String driver) {
        return NETWORKED.contains(driver);
    }

    static boolean staysLocal(String driver) {
        return LOCAL.contains(driver);
    }

    /**
     * Returns the arguments that find a device. Without the driver's name, every module would search.
     *
     * @throws IllegalArgumentException if the driver would broadcast for want of an address
     */
    static Map<String, String> deviceArguments(String driver, Map<String, String> given) {
        Map<String, String> arguments = new HashMap<>(given);
        arguments.put("driver", driver);
        if (driver.equals("uhd") && !given.containsKey("addr") && !given.containsKey("resource")) {
            // Without a type or an address, UHD broadcasts on every interface. This type is all the B2xx.
            arguments.putIfAbsent("type", "b200");
        }
        if (driver.equals("remote") && !given.containsKey("remote")) {
            throw new IllegalArgumentException("soapy://remote would search the network: add ?device.remote=HOST");
        }
        return arguments;
    }

    static Map<String, String> streamArguments(String driver, Direction direction, Map<String, String> given) {
        Map<String, String> arguments = new HashMap<>(given);
        if (driver.equals("rtlsdr")) {
            // 8 ms at 2 MS/s, where the default holds samples back for 65 ms, and as many as to make a second.
            arguments.putIfAbsent("bufflen", "32768");
            arguments.putIfAbsent("buffers", "128");
        }
        if (driver.equals("hackrf") && direction == Direction.TRANSMIT) {
            // Each holds 131072 samples, and the default 15 would take up the second that a downlink has.
            arguments.putIfAbsent("buffers", "4");
        }
        return arguments;
    }

    /** A HackRF's buffers have a fixed size, so a higher rate empties them sooner. */
    static double transmitRateHz(String driver) {
        return driver.equals("hackrf") ? 2 * Bands.USUAL_RATE_HZ : Bands.USUAL_RATE_HZ;
    }

    /** An RTL-SDR's time is only the host's count, and SoapyRTLSDR 0.3.3 counts bytes in place of samples. */
    static boolean fakesTime(String driver) {
        return driver.equals("rtlsdr");
    }

    static List<String> biasTeeKeys(Direction direction) {
        return direction == Direction.RECEIVE ? RECEIVE_BIAS_TEES : TRANSMIT_BIAS_TEES;
    }

    static String debianPackage(String driver) {
        return "soapysdr-module-" + (driver.equals("lime") ? "lms7" : driver);
    }
}
