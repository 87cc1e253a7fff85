package org.chirpgate.internal.status;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HexFormat;
import org.chirpgate.internal.output.LoRaWanHeader;
import org.chirpgate.internal.transmit.Downlink;
import org.chirpgate.internal.transmit.DownlinkReport;
import org.chirpgate.internal.transmit.TransmitStatus;

/** The part of the page's JSON that only a gateway with a transmitter has. */
final class DownlinkData {
    private DownlinkData() {}

    static void write(ObjectNode out, TransmitStatus status) {
        out.put("region", status.region()).put("queued", status.queued());
        ArrayNode transmitters = out.putArray("transmitters");
        status.transmitters()
                .forEach(each ->
                        transmitters.addObject().put("name", each.name()).put("problem", each.problem()));
        ObjectNode results = out.putObject("results");
        status.results().forEach((result, count) -> results.put(result.label(), count));
        ArrayNode bands = out.putArray("bands");
        status.bands()
                .forEach(use -> bands.addObject()
                        .put("low", use.band().span().lowHz())
                        .put("high", use.band().span().highHz())
                        .put("dutyCycle", use.band().dutyCycle())
                        .put("seconds", use.seconds())
                        .put("share", use.share()));
        ArrayNode recent = out.putArray("recent");
        status.recent().forEach(report -> report(recent.addObject(), report));
    }

    private static void report(ObjectNode out, DownlinkReport report) {
        Downlink downlink = report.downlink();
        out.put("time", report.time().toEpochMilli())
                .put("freq", downlink.frequencyHz())
                .put("rate", downlink.modulation().dataRate())
                .put("result", report.result().label())
                .put("payload", HexFormat.of().formatHex(downlink.payload()));
        if (!Double.isNaN(report.powerDbm())) {
            out.put("power", report.powerDbm());
        }
        if (!Double.isNaN(report.marginSeconds())) {
            out.put("margin", report.marginSeconds());
        }
        LoRaWanHeader.of(downlink.payload())
                .ifPresent(header -> out.put("type", header.type()).put("devAddr", header.devAddr()));
    }
}
