package org.chirpgate.internal.status;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.chirpgate.AnyChannel;
import org.chirpgate.AnyPacket;
import org.chirpgate.Channel;
import org.chirpgate.Packet;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.output.LoRaWanHeader;
import org.chirpgate.internal.server.ServerStatus;
import org.chirpgate.internal.server.Uplink;

/** The JSON that the status page polls. Only the page reads it, so its layout may change with the page. */
final class PageData {
    private static final ObjectMapper JSON = new ObjectMapper();

    private PageData() {}

    /** Describes the gateway to a page that has seen so many waterfall rows of each radio. */
    static byte[] of(Monitor monitor, List<Long> rowsSeen) throws IOException {
        GatewayStatus status = monitor.status();
        ObjectNode root = JSON.createObjectNode()
                .put("gatewayId", status.gatewayId())
                .put("backend", status.backend())
                .put("uptime", monitor.uptimeSeconds())
                .put("headroom", monitor.load().headroom())
                .put("withheld", status.filtered() + status.repeats())
                .put("bins", Waterfall.BINS)
                .put("rows", Waterfall.ROWS)
                .put("rowSeconds", Waterfall.ROW_SECONDS);
        monitor.load().history().forEach(root.putArray("headroomHistory")::add);
        monitor.problems(status).forEach(root.putArray("problems")::add);
        ArrayNode radios = root.putArray("radios");
        for (int i = 0; i < status.radios().size(); i++) {
            ObjectNode radio = radios.addObject();
            radio(radio, status.radios().get(i));
            if (i < monitor.waterfalls().size()) {
                Waterfall waterfall = monitor.waterfalls().get(i);
                radio.put("rowsSeen", waterfall.rows())
                        .put("levels", waterfall.since(i < rowsSeen.size() ? rowsSeen.get(i) : 0));
            }
        }
        ArrayNode servers = root.putArray("servers");
        status.servers().forEach(server -> server(servers.addObject(), server));
        if (status.transmit() != null) {
            DownlinkData.write(root.putObject("transmit"), status.transmit());
        }
        // FSK has lists of its own, since every entry of the released ones has an SF.
        ArrayNode packets = root.putArray("packets");
        ArrayNode fskPackets = root.putArray("fskPackets");
        for (Uplink uplink : monitor.packets().recent()) {
            packet((uplink.packet() instanceof Packet ? packets : fskPackets).addObject(), uplink);
        }
        ArrayNode counts = root.putArray("counts");
        ArrayNode fskCounts = root.putArray("fskCounts");
        monitor.packets()
                .counts()
                .forEach((kind, count) -> (kind.sf() == null
                                ? fskCounts.addObject()
                                : counts.addObject().put("sf", kind.sf()))
                        .put("freq", kind.freqHz())
                        .put("bw", kind.bandwidthHz())
                        .put("bad", kind.crc() == Packet.Crc.BAD)
                        .put("count", count));
        return JSON.writeValueAsBytes(root);
    }

    private static void radio(ObjectNode out, RadioStatus status) {
        out.put("name", status.source())
                .put("up", status.streaming())
                .put("problem", status.problem())
                .put("lost", status.lostSamples())
                .put("shed", status.shedSamples())
                .put("discarded", status.discardedDatagrams())
                .put("disconnects", status.disconnects());
        SignalStatus signal = status.signal();
        out.put("fault", signal.fault());
        signal.advice().forEach(out.putArray("advice")::add);
        if (Double.isFinite(signal.levelDbfs())) {
            out.put("level", signal.levelDbfs()).put("clipped", signal.clippedShare());
        }
        ArrayNode channels = out.putArray("channels");
        ArrayNode fskChannels = out.putArray("fskChannels");
        RadioDescription radio = status.radio();
        if (radio != null) {
            out.put("rate", radio.sampleRateHz()).put("center", radio.centerHz());
            for (AnyChannel channel : radio.channels()) {
                ObjectNode entry = (channel instanceof Channel ? channels : fskChannels)
                        .addObject()
                        .put("freq", channel.freqHz())
                        .put("bw", Math.round(channel.bandwidthHz()));
                if (channel instanceof Channel lora) {
                    lora.spreadingFactors().forEach(entry.putArray("sfs")::add);
                }
            }
        }
    }

    private static void server(ObjectNode out, ServerStatus status) {
        String protocol = switch (status.protocol()) {
            case SEMTECH_UDP -> "Semtech UDP";
            case CHIRPSTACK_MQTT -> "ChirpStack MQTT";
            case BASICS_STATION -> "Basics Station";
        };
        out.put("name", status.address())
                .put("protocol", protocol)
                .put("up", status.connected())
                .put("problem", status.problem())
                .put("forwarded", status.forwarded())
                .put("queued", status.queued())
                .put("unacknowledged", status.unacknowledged())
                .put("dropped", status.expired() + status.overflowed())
                .put("unsuitable", status.unsuitable())
                .put("downlinks", status.downlinksRefused())
                .put("malformed", status.malformed())
                .put("disconnects", status.disconnects());
    }

    private static void packet(ObjectNode out, Uplink uplink) {
        AnyPacket packet = uplink.packet();
        if (packet instanceof Packet lora) {
            out.put("sf", lora.spreadingFactor());
        }
        out.put("time", uplink.time().toEpochMilli())
                .put("freq", packet.channel().freqHz())
                .put("snr", packet.snrDb())
                .put("rssi", packet.rssiDbfs())
                .put("crc", packet.crc().name().toLowerCase(Locale.ROOT))
                .put("payload", packet.payloadHex());
        LoRaWanHeader.of(packet)
                .ifPresent(header -> out.put("type", header.type())
                        .put("devAddr", header.devAddr())
                        .put("fCnt", header.frameCount()));
    }
}
