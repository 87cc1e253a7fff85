package org.chirpgate.internal.cli;

import static org.chirpgate.internal.cli.Messages.say;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.chirpgate.AntennaLevel;
import org.chirpgate.AnyChannel;
import org.chirpgate.AnyPacket;
import org.chirpgate.FskChannel;
import org.chirpgate.FskPacket;
import org.chirpgate.FskStatistics;
import org.chirpgate.Packet;
import org.chirpgate.Statistics;
import org.chirpgate.internal.channel.FskCounts;
import org.chirpgate.internal.channel.Modulations;
import org.chirpgate.internal.crystal.Crystal;
import org.chirpgate.internal.kernels.BackendChoice;
import org.chirpgate.internal.kernels.Backends;
import org.chirpgate.internal.kernels.cpu.CpuBackend;
import org.chirpgate.internal.output.PacketOutput;
import org.chirpgate.internal.recording.Playback;
import org.chirpgate.internal.recording.ReceiverSettings;
import org.chirpgate.internal.recording.Recording;
import org.chirpgate.internal.recording.SampleReader;
import org.chirpgate.internal.region.ChannelChoice;
import org.chirpgate.internal.region.ChannelSyntax;
import org.chirpgate.internal.region.Region;
import org.chirpgate.internal.survey.Diagnosis;
import org.chirpgate.internal.survey.FoundChannels;
import org.chirpgate.internal.survey.HeardChannels;
import org.chirpgate.internal.survey.Survey;
import org.jspecify.annotations.Nullable;

/** The decoding of one recording, from the choice of its channels to the closing summary. */
final class Decoding {
    private final Recording recording;
    private final ChannelChoice choice;
    private final ReceiverSettings settings;
    private final PacketOutput output;
    private final boolean oneOfSeveral;
    private final long startNanos = System.nanoTime();
    private final Set<FskChannel> heardFsk = new LinkedHashSet<>();
    private final Crystal crystal = new Crystal();
    private @Nullable Survey survey;
    private @Nullable HeardChannels heard;
    private @Nullable IOException damage;
    private volatile boolean stopped;
    private FskStatistics fskCounts = FskCounts.NONE;
    private long samples;
    private long hidden;

    Decoding(
            Recording recording,
            ChannelChoice choice,
            ReceiverSettings settings,
            PacketOutput output,
            boolean oneOfSeveral) {
        this.recording = recording;
        this.choice = choice;
        this.settings = settings;
        this.output = output;
        this.oneOfSeveral = oneOfSeveral;
    }

    void run(PacketAnnotations annotations) throws IOException {
        recording.warnings().forEach(warning -> say(recording.name() + ": " + warning));
        Map<Double, List<AnyChannel>> channels =
                choice.isEmpty() ? search() : choice.resolve(recording.rateHz(), recording.centersHz());
        List<AnyChannel> all = channels.values().stream().flatMap(List::stream).toList();
        if (choice.fsk() && Modulations.fsk(all).isEmpty()) {
            throw new IllegalArgumentException(ChannelChoice.NO_FSK);
        }
        Statistics counts;
        // Ctrl-C is how a radio's pipe usually ends, so it should still bring the summary and the annotations.
        try (SampleReader reader = recording.read();
                StopSignal signal = recording.isPipe() ? new StopSignal(() -> stop(reader, annotations)) : null) {
            counts = play(reader, channels, annotations);
            DecodeLines.summarize(recording, counts, hidden, samples, (System.nanoTime() - startNanos) / 1e9);
            if (choice.asksForFsk()) {
                DecodeLines.summarize(fskCounts);
            }
            // A crystal that is far off damages most packets, and may leave too few good ones to be sure of it.
            boolean damaging = counts.badPackets() > counts.goodPackets() && crystal.isFarOff();
            if (heard == null && (crystal.isOff() || damaging)) {
                say(crystal.advice(recording.ppm()));
            }
            if (heard != null) {
                heard.flags().ifPresent(flags -> say("to decode these directly, add: " + flags));
                heardFsk.forEach(channel -> say("for the FSK, add: --channel " + ChannelSyntax.format(channel)));
            }
            annotations.write();
            if (signal != null) {
                signal.succeeded();
            }
        }
        if (damage != null) {
            throw damage;
        }
        if (counts.goodPackets() + fskCounts.goodPackets() == 0 && !stopped) {
            diagnose(all, counts);
        }
    }

    /** The signal's own deadline is meant for a pipe that stays silent, and is too short for drawing a plot. */
    private void stop(SampleReader reader, PacketAnnotations annotations) {
        stopped = true;
        reader.stop();
        annotations.awaitWriting();
    }

    private Map<Double, List<AnyChannel>> search() throws IOException {
        // Fails now, rather than after the search.
        Backends.requirePresent(settings.backend());
        say("no --region or --channel: searching " + (recording.isPipe() ? "the start of " : "") + recording.name()
                + " for signals");
        survey = Survey.of(recording, choice, settings.threads());
        heard = new HeardChannels();
        FoundChannels found = new FoundChannels(recording, choice, survey.frames());
        Map<Double, List<AnyChannel>> channels = new LinkedHashMap<>();
        for (double centerHz : recording.centersHz()) {
            List<AnyChannel> here = new ArrayList<>(found.at(centerHz));
            here.addAll(choice.fsk() ? Region.fskChannelsIn(recording.rateHz(), centerHz) : List.of());
            channels.put(centerHz, here);
        }
        return channels;
    }

    private Statistics play(
            SampleReader reader, Map<Double, List<AnyChannel>> channels, PacketAnnotations annotations) {
        Progress progress = new Progress(recording.samples(), recording.rateHz());
        Playback playback = new Playback(
                recording,
                centerHz -> channels.getOrDefault(centerHz, List.of()),
                settingsFor(channels),
                (packet, antennas) -> progress.aside(() -> deliver(packet, antennas, annotations)));
        try (progress;
                playback) {
            DecodeLines.announce(
                    recording,
                    channels,
                    playback.prepare(channels.keySet().iterator().next()));
            playback.play(reader, block -> {
                samples += block.count();
                progress.reach(samples);
                annotations.add(block);
            });
        } catch (IOException e) {
            damage = e;
        }
        if (reader.wasCutShort()) {
            say(recording.name() + " is cut short; all that it holds was decoded");
        }
        fskCounts = playback.fskStatistics();
        return playback.statistics();
    }

    /** For a short recording, {@code auto} spares the JIT the vector kernels, unless something else needs them too. */
    private ReceiverSettings settingsFor(Map<Double, List<AnyChannel>> channels) {
        boolean free = settings.backend().equals(BackendChoice.of(Backends.AUTO)) && survey == null && !oneOfSeveral;
        if (free && channels.values().stream().allMatch(here -> ShortRecording.is(recording, here))) {
            return new ReceiverSettings(BackendChoice.of(CpuBackend.REFERENCE.name()), settings.threads());
        }
        Backends.preload();
        return settings;
    }

    private void deliver(AnyPacket packet, List<AntennaLevel> antennas, PacketAnnotations annotations) {
        if (!output.write(
                packet, antennas, recording.timeAt(packet.startSeconds()), oneOfSeveral ? recording.name() : null)) {
            hidden++;
            return;
        }
        annotations.add(packet);
        crystal.add(packet);
        if (heard != null && packet instanceof Packet lora) {
            heard.add(lora.channel(), lora.spreadingFactor());
        } else if (packet instanceof FskPacket fsk) {
            heardFsk.add(fsk.channel());
        }
    }

    /** The search takes seconds, which a batch of many quiet recordings should not pay for each. */
    private void diagnose(List<AnyChannel> channels, Statistics counts) throws IOException {
        Diagnosis diagnosis = new Diagnosis(recording, channels, counts);
        boolean quick = oneOfSeveral && survey == null;
        say(
                quick
                        ? "nothing decoded; decode it alone for a search of its band"
                        : "nothing decoded; looking for the cause");
        for (String finding : quick ? diagnosis.atAGlance() : diagnosis.inDepth(survey, settings.threads())) {
            say("  " + finding);
        }
    }
}
