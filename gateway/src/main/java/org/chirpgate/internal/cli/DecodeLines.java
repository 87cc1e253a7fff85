package org.chirpgate.internal.cli;

import static org.chirpgate.internal.cli.Messages.say;
import static org.chirpgate.internal.text.Plural.count;

import java.util.List;
import java.util.Map;
import org.chirpgate.AnyChannel;
import org.chirpgate.FskStatistics;
import org.chirpgate.Statistics;
import org.chirpgate.internal.channel.Modulations;
import org.chirpgate.internal.recording.Recording;
import org.chirpgate.internal.region.Sx128x;
import org.chirpgate.internal.text.Decimals;
import org.chirpgate.internal.text.Hertz;

/** The lines that open and close the decoding of a recording. */
final class DecodeLines {
    private DecodeLines() {}

    static void announce(Recording recording, Map<Double, List<AnyChannel>> channels, String backend) {
        List<Double> centers = recording.centersHz();
        String tuning = centers.size() > 1
                ? count(centers.size(), "centre")
                : centers.getFirst() == 0 ? "centre unknown" : "centre " + Hertz.format(centers.getFirst()) + "Hz";
        int lora = 0;
        int fsk = 0;
        for (List<AnyChannel> some : channels.values()) {
            lora += Modulations.lora(some).size();
            fsk += Modulations.fsk(some).size();
        }
        say(recording.name() + ": " + recording.type() + " at " + Hertz.format(recording.rateHz()) + "S/s, " + tuning
                + (recording.streams() > 1
                        ? ", " + count(recording.streams(), recording.antennas() > 1 ? "antenna" : "radio")
                        : "")
                + ", "
                + channels(lora, fsk) + ", back end " + backend);
        Sx128x.caveat(channels.values().stream().flatMap(List::stream).toList()).ifPresent(Messages::say);
        if (channels.size() < centers.size()) {
            say("passing over the captures at " + count(centers.size() - channels.size(), "centre")
                    + " with no chosen channel in the band");
        }
    }

    static String channels(int lora, int fsk) {
        return fsk == 0
                ? count(lora, "channel")
                : (lora == 0 ? "" : count(lora, "LoRa channel") + " and ") + count(fsk, "FSK channel");
    }

    static void summarize(FskStatistics counts) {
        say("FSK: " + count(counts.goodPackets(), "good packet") + " and " + counts.badPackets() + " bad; "
                + count(counts.candidates(), "candidate") + ", " + counts.synchronizedFrames() + " synchronized, "
                + counts.truncatedFrames() + " cut off, " + count(counts.duplicates(), "duplicate"));
    }

    /** Of the packets in {@code counts}, {@code hidden} were not shown. */
    static void summarize(Recording recording, Statistics counts, long hidden, long samples, double seconds) {
        double airSeconds = samples / recording.rateHz();
        double speed = airSeconds / seconds;
        long lost = recording.captures().getLast().lostSamples()
                - recording.captures().getFirst().lostSamples();
        say(count(counts.goodPackets(), "good packet") + " and " + counts.badPackets() + " bad"
                + (hidden > 0 ? " (" + hidden + " hidden by --sync)" : "") + " in " + Decimals.fixed(airSeconds, 2)
                + " s of air; took " + Decimals.fixed(seconds, 2) + " s, " + Decimals.fixed(speed, speed < 1 ? 2 : 1)
                + " times real time");
        say(count(counts.candidates(), "candidate") + ", " + counts.synchronizedFrames() + " synchronized, "
                + count(counts.badHeaders(), "bad header") + ", " + counts.truncatedFrames() + " cut off, "
                + count(counts.duplicates(), "duplicate") + ", " + count(counts.overflows(), "overflow")
                + (lost > 0 ? ", " + count(lost, "sample") + " lost in gaps" : ""));
    }
}
