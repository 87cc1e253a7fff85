package org.chirpgate.internal.output;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import org.chirpgate.Packet;
import org.chirpgate.internal.text.Decimals;

/** One JSON object a line, for each packet heard and nothing else. The keys are a promise to users. */
final class JsonSink implements PacketSink {
    @Override
    public void write(PacketRecord report) {
        Packet packet = report.packet();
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
                .append(Decimals.upTo(packet.channel().bandwidthHz(), 2))
                .append(",\"sf\":")
                .append(packet.spreadingFactor())
                .append(",\"cr\":\"4/")
                .append(packet.codingRate())
                .append("\",\"ldro\":")
                .append(packet.ldro())
                .append(",\"inverted\":")
                .append(packet.channel().inverted())
                .append(",\"sync\":")
                .append(packet.syncWord())
                .append(",\"crc\":\"")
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
        if (report.time() != null) {
            line.append(",\"time\":\"").append(report.time()).append('"');
        }
        if (report.file() != null) {
            JsonStringEncoder.getInstance().quoteAsString(report.file(), line.append(",\"file\":\""));
            line.append('"');
        }
        StandardOutput.println(line.append('}').toString());
    }
}
