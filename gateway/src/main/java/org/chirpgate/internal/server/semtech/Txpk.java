package org.chirpgate.internal.server.semtech;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chirpgate.internal.server.JsonFields;
import org.chirpgate.internal.text.Printable;
import org.chirpgate.internal.transmit.Downlink;
import org.chirpgate.internal.transmit.Downlinks.Verdict;
import org.chirpgate.internal.transmit.FskModulation;
import org.chirpgate.internal.transmit.LoraModulation;
import org.chirpgate.internal.transmit.Modulation;
import org.chirpgate.internal.transmit.Result;
import org.chirpgate.internal.transmit.Start;

/** The request to transmit of the Semtech UDP protocol, and its answer. */
final class Txpk {
    /** The one error that is true of every downlink that cannot be sent at all, and known to both big servers. */
    static final String CANNOT_SEND = error("TX_FREQ");

    private static final Pattern LORA_RATE = Pattern.compile("SF(\\d{1,2})BW(\\d{1,4})");

    /** For a request that names no power: what every plan but EU433 allows. */
    private static final double USUAL_POWER_DBM = 14;

    private Txpk() {}

    /** Reads a {@code txpk} object, and names what is wrong with it in an {@link IllegalArgumentException}. */
    static Downlink read(JsonNode object, int syncWord) {
        JsonFields txpk = new JsonFields(object);
        byte[] payload = payload(txpk.text("data"));
        if (txpk.has("size") && txpk.whole("size") != payload.length) {
            throw new IllegalArgumentException("'size' is not the " + payload.length + " bytes of 'data'");
        }
        return new Downlink(
                start(txpk),
                Math.round(txpk.number("freq") * 1e6),
                txpk.has("powe") ? txpk.number("powe") : USUAL_POWER_DBM,
                modulation(txpk, syncWord),
                payload);
    }

    /** Returns the JSON of the {@code TX_ACK}. */
    static String answer(Downlink downlink, Verdict verdict) {
        Result refusal = verdict.refusal();
        if (refusal != null) {
            return refusal(refusal);
        }
        return verdict.powerDbm() < downlink.powerDbm()
                ? "{\"txpk_ack\":{\"warn\":\"TX_POWER\",\"value\":" + Math.round(verdict.powerDbm()) + "}}"
                : "";
    }

    /** Only the protocol's own names will do: at any other, ChirpStack's bridge gives up without offering RX2. */
    private static String refusal(Result result) {
        return switch (result) {
            case TOO_LATE -> error("TOO_LATE");
            case TOO_EARLY -> error("TOO_EARLY");
            case COLLISION, QUEUE_FULL -> error("COLLISION_PACKET");
            case CLASS_B -> error("GPS_UNLOCKED");
            default -> CANNOT_SEND;
        };
    }

    private static String error(String name) {
        return "{\"txpk_ack\":{\"error\":\"" + name + "\"}}";
    }

    private static Start start(JsonFields txpk) {
        if (txpk.flag("imme")) {
            return new Start.Now();
        }
        // Some servers add the delay without wrapping, so a value above 32 bits is no error.
        return txpk.has("tmms") && !txpk.has("tmst")
                ? new Start.Gps()
                : new Start.Counter(txpk.whole("tmst"), Integer.SIZE);
    }

    private static Modulation modulation(JsonFields txpk, int syncWord) {
        String kind = txpk.text("modu");
        if (kind.equals("FSK")) {
            return new FskModulation(
                    txpk.whole("datr", 0, Integer.MAX_VALUE),
                    txpk.whole("fdev", 0, Integer.MAX_VALUE, 0),
                    txpk.whole("prea", 0, Integer.MAX_VALUE, 0),
                    !txpk.flag("ncrc"));
        }
        if (!kind.equals("LORA")) {
            throw new IllegalArgumentException("the modulation " + Printable.quote(kind) + " cannot be sent");
        }
        Matcher rate = LORA_RATE.matcher(txpk.text("datr"));
        if (!rate.matches()) {
            throw new IllegalArgumentException("'datr' is not like SF7BW125");
        }
        int codingRate = switch (txpk.text("codr")) {
            case "4/5" -> 5;
            case "4/6", "2/3" -> 6;
            case "4/7" -> 7;
            case "4/8", "1/2" -> 8;
            default -> throw new IllegalArgumentException("'codr' is not from 4/5 to 4/8");
        };
        return new LoraModulation(
                Integer.parseInt(rate.group(1)),
                1e3 * Integer.parseInt(rate.group(2)),
                codingRate,
                txpk.whole("prea", 0, Integer.MAX_VALUE, 0),
                syncWord,
                txpk.flag("ipol"),
                !txpk.flag("nhdr"),
                !txpk.flag("ncrc"));
    }

    private static byte[] payload(String base64) {
        try {
            return Base64.getDecoder().decode(base64);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("'data' is not Base64", e);
        }
    }
}
