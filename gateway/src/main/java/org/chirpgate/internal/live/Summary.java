package org.chirpgate.internal.live;

import static org.chirpgate.internal.text.Plural.count;

import java.util.List;
import java.util.StringJoiner;
import org.chirpgate.FskStatistics;
import org.chirpgate.internal.server.ServerStatus;
import org.chirpgate.internal.status.GatewayStatus;
import org.chirpgate.internal.status.OutputStatus;
import org.chirpgate.internal.status.RadioStatus;
import org.chirpgate.internal.status.TopicStatus;
import org.chirpgate.internal.transmit.Result;
import org.chirpgate.internal.transmit.TransmitStatus;

/** The closing lines of a run, which account for everything that was dropped. */
public final class Summary {
    private Summary() {}

    /** Returns a line for each radio, one for the packets, one each for any FSK and downlinks, and one for each server and each output that lost anything. */
    public static String of(GatewayStatus status) {
        StringJoiner lines = new StringJoiner("\n");
        status.radios().forEach(radio -> lines.add(of(radio)));
        TopicStatus topic = status.topic();
        if (topic != null) {
            lines.add("records: " + count(topic.bytes(), "byte") + note(topic.damagedRecords(), "damaged"));
        }
        lines.add("packets: " + status.statistics().goodPackets() + " good"
                + note(status.statistics().badPackets(), "bad")
                + note(status.statistics().truncatedFrames(), "cut off")
                + note(status.statistics().overflows(), "not followed up")
                + note(status.servers().isEmpty() ? 0 : status.filtered(), "filtered out")
                + note(status.repeats(), "heard twice")
                + note(topic == null ? 0 : topic.staleFrames(), "too old"));
        FskStatistics fsk = status.fskStatistics();
        if (fsk.synchronizedFrames() > 0) {
            lines.add("FSK packets: " + fsk.goodPackets() + " good" + note(fsk.badPackets(), "bad")
                    + note(fsk.truncatedFrames(), "cut off"));
        }
        TransmitStatus transmit = status.transmit();
        if (transmit != null) {
            StringBuilder line =
                    new StringBuilder("downlinks: " + transmit.results().get(Result.SENT) + " sent");
            transmit.results()
                    .forEach((result, count) -> line.append(result == Result.SENT ? "" : note(count, result.label())));
            lines.add(line);
        }
        for (ServerStatus server : status.servers()) {
            lines.add(server.address() + ": " + server.forwarded() + " forwarded"
                    + note(server.unacknowledged(), "unacknowledged")
                    + note(server.expired(), "expired")
                    + note(server.overflowed(), "overflowed")
                    + note(server.unsuitable(), "unsuitable")
                    + note(server.downlinksRefused(), "downlinks refused")
                    + note(server.malformed(), "messages skipped"));
        }
        ofLosses(status.outputs()).forEach(lines::add);
        return lines.toString();
    }

    public static String of(RadioStatus radio) {
        return radio.source() + ": " + count(radio.samples(), "sample")
                + note(radio.lostSamples(), "lost")
                + note(radio.shedSamples(), "shed")
                + note(radio.discardedDatagrams(), "datagrams skipped")
                + note(radio.disconnects(), "breaks")
                + note(radio.ownPackets(), "own packets left out");
    }

    /** Returns a line for each output that lost anything. */
    public static List<String> ofLosses(List<OutputStatus> outputs) {
        return outputs.stream()
                .filter(output -> output.dropped() > 0)
                .map(output -> output.name() + ": " + count(output.dropped(), output.unit()) + " left out")
                .toList();
    }

    /** Returns a count to add to a line, or nothing for none. */
    public static String note(long count, String what) {
        return count == 0 ? "" : ", " + what + ": " + count;
    }
}
