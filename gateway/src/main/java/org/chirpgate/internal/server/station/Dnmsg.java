package org.chirpgate.internal.server.station;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.chirpgate.internal.server.Json;
import org.chirpgate.internal.server.JsonFields;
import org.chirpgate.internal.transmit.Downlink;
import org.chirpgate.internal.transmit.FskModulation;
import org.chirpgate.internal.transmit.LoraModulation;
import org.chirpgate.internal.transmit.Modulation;
import org.chirpgate.internal.transmit.Start;
import org.jspecify.annotations.Nullable;

/**
 * A request to transmit in the LNS protocol, where the gateway falls back from one window to the next by itself.
 *
 * @param windows in the order in which to try them
 * @param identity the keys that {@code dntxed} repeats, or null if the request gets none
 */
record Dnmsg(List<Window> windows, @Nullable ObjectNode identity) {
    private static final int CLASS_B = 1;
    private static final int CLASS_C = 2;
    private static final int MAX_RX_DELAY_SECONDS = 15;
    private static final long SECOND_MICROS = 1_000_000;

    /** The data rate is the index into the server's table. */
    record Window(Downlink downlink, int dataRate) {}

    /**
     * Reads requests for one run of the gateway, and names what is wrong with one in an {@link
     * IllegalArgumentException}.
     */
    record Reader(RouterConfig config, int runTag, int syncWord) {
        /** Reads a {@code dnmsg}. */
        Dnmsg message(JsonNode object) {
            JsonFields message = new JsonFields(object);
            int deviceClass = message.whole("dC", 0, CLASS_C);
            List<Window> windows = new ArrayList<>();
            if (deviceClass == CLASS_B) {
                windows.add(window(message, "", new Start.Gps()));
            } else {
                long delayMicros = SECOND_MICROS * Math.max(1, message.whole("RxDelay", 0, MAX_RX_DELAY_SECONDS, 0));
                // Class C has a first window only when it answers an uplink.
                if (offers(message, "RX1") && (deviceClass != CLASS_C || isSet(message, "xtime"))) {
                    windows.add(window(message, "RX1", after(message, delayMicros)));
                }
                if (offers(message, "RX2")) {
                    Start start =
                            deviceClass == CLASS_C ? new Start.Now() : after(message, delayMicros + SECOND_MICROS);
                    windows.add(window(message, "RX2", start));
                }
            }
            if (windows.isEmpty()) {
                throw new IllegalArgumentException("it has no receive window");
            }
            long id = message.whole(message.has("seqno") && !message.has("diid") ? "seqno" : "diid");
            ObjectNode identity = Json.object().put("diid", id).put("seqno", id);
            identity.put("DevEui", message.has("DevEui") ? message.text("DevEui") : "00-00-00-00-00-00-00-00");
            return new Dnmsg(windows, identity.put("rctx", message.has("rctx") ? message.whole("rctx") : 0));
        }

        /** Reads an entry of a {@code dnsched}, which names its own time. */
        Dnmsg scheduled(JsonNode object) {
            JsonFields entry = new JsonFields(object);
            Start start = isSet(entry, "gpstime") || isSet(entry, "ontime") ? new Start.Gps() : after(entry, 0);
            return new Dnmsg(List.of(window(entry, "", start)), null);
        }

        private Start after(JsonFields message, long delayMicros) {
            long xtime = message.whole("xtime");
            if (StationMessages.runTag(xtime) != runTag) {
                throw new IllegalArgumentException("its 'xtime' is not from this run of the gateway");
            }
            return new Start.Counter(xtime + delayMicros, StationMessages.COUNTER_BITS);
        }

        private Window window(JsonFields message, String prefix, Start start) {
            int index = message.whole(prefix + "DR", 0, config.dataRates().size() - 1);
            RouterConfig.DataRate rate = config.dataRates().get(index);
            Modulation modulation = index == config.fskDataRate()
                    ? FskModulation.LORAWAN
                    : new LoraModulation(
                            rate.sf(),
                            1e3 * rate.kilohertz(),
                            5,
                            message.whole("preamble", 0, Integer.MAX_VALUE, 0),
                            syncWord,
                            true,
                            true,
                            message.flag("addcrc"));
            return new Window(
                    new Downlink(start, message.whole(prefix + "Freq"), config.maxEirpDbm(), modulation, pdu(message)),
                    index);
        }

        private static boolean offers(JsonFields message, String window) {
            return isSet(message, window + "Freq");
        }

        private static boolean isSet(JsonFields message, String key) {
            return message.has(key) && message.whole(key) != 0;
        }

        private static byte[] pdu(JsonFields message) {
            String hex = message.text("pdu");
            try {
                return HexFormat.of().parseHex(hex);
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException("'pdu' is not hexadecimal", e);
            }
        }
    }

    /** Returns the {@code dntxed} for a window that is on the air, or null if the server expects none. */
    @Nullable
    String confirmation(Window window, long startMicros, int runTag) {
        return identity == null
                ? null
                : Json.object()
                        .put("msgtype", "dntxed")
                        .<ObjectNode>setAll(identity)
                        .put("xtime", StationMessages.xtime(runTag, startMicros))
                        .put("txtime", startMicros / 1e6)
                        .put("gpstime", 0)
                        .put("DR", window.dataRate())
                        .put("Freq", window.downlink().frequencyHz())
                        .toString();
    }
}
