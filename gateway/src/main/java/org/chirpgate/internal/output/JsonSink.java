package org.chirpgate.internal.output;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.util.stream.Collectors;
import org.chirpgate.AnyPacket;
import org.chirpgate.FskPacket;
import org.chirpgate.Packet;
import org.chirpgate.internal.text.Decimals;
import org.slf4j.LoggerFactory;

/** One JSON object a line, for each packet heard and nothing else. The keys are a promise to users. */
final class JsonSink implements PacketSink {
    private final boolean withFsk;
    private boolean explained;

    JsonSink(boolean withFsk) {
        this.withFsk = withFsk;
    }

    @Override
    public void write(PacketRecord report) {
        AnyPacket packet = report.packet();
        if (packet instanceof FskPacket && !withFsk) {
            if (!explained) {
                explained = true;
                LoggerFactory.getLogger(JsonSink.class).info("FSK packets are left out of the JSON: --fsk adds them");
            }
            return;
        }
        StringBuilder line = new StringBuilder(320)
                .append("{\"start\":")
                .append(Decimals.upTo(packet.startSeconds(), 7))
                .append(",\"end\":")
                .append(Decimals.upTo(packet.endSeconds(), 7))
                .append(",\"radio\":")
                .append(packet.radio())
                .append(",\"freq\":")
                .append(packet.channel().freqHz())
                .append(",\"bw\":")
                .append(Decimals.upTo(packet.channel().bandwidthHz(), 2));
        if (packet instanceof FskPacket fsk) {
            line.append(",\"modulation\":\"fsk\",\"bitrate\":")
                    .append(fsk.channel().bitRate());
        } else if (packet instanceof Packet lora) {
            line.append(",\"sf\":")
                    .append(lora.spreadingFactor())
                    .append(",\"cr\":\"4/")
                    .append(lora.codingRate())
                    .append("\",\"ldro\":")
                    .append(lora.ldro())
                    .append(",\"inverted\":")
                    .append(lora.channel().inverted())
                    .append(",\"sync\":")
                    .append(lora.syncWord());
        }
        line.append(",\"crc\":\"")
                .append(report.crc())
                .append("\",\"snr\":")
                .append(Decimals.fixed(packet.snrDb(), 1))
                .append(",\"rssi\":")
                .append(Decimals.fixed(report.rssiDb(), 1))
                .append(",\"cfo\":")
                .append(Decimals.fixed(packet.cfoHz(), 1))
                .append(",\"payload\":\"")
                .append(packet.payloadHex())
                .append('"');
        if (!report.antennas().isEmpty()) {
            line.append(",\"antennas\":").append(antennas(report));
        }
        if (report.time() != null) {
            line.append(",\"time\":\"").append(report.time()).append('"');
        }
        if (report.gatewayId() != null) {
            line.append(",\"gateway\":\"").append(report.gatewayId()).append('"');
        }
        if (report.file() != null) {
            JsonStringEncoder.getInstance().quoteAsString(report.file(), line.append(",\"file\":\""));
            line.append('"');
        }
        StandardOutput.println(line.append('}').toString());
    }

    private static String antennas(PacketRecord report) {
        return report.antennas().stream()
                .map(level -> "{\"antenna\":" + level.antenna() + ",\"snr\":" + Decimals.fixed(level.snrDb(), 1)
                        + ",\"rssi\":" + Decimals.fixed(report.rssiDb(level), 1) + "}")
                .collect(Collectors.joining(",", "[", "]"));
    }
}
