package org.chirpgate.internal.cli;

import static org.chirpgate.internal.text.Plural.count;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.chirpgate.AnyChannel;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.channel.Modulations;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.output.StandardOutput;
import org.chirpgate.internal.recording.Annotation;
import org.chirpgate.internal.recording.SampleType;
import org.chirpgate.internal.recording.SigmfWriter;
import org.chirpgate.internal.region.ChannelChoice;
import org.chirpgate.internal.region.Region;
import org.chirpgate.internal.region.Span;
import org.chirpgate.internal.simulate.Air;
import org.chirpgate.internal.simulate.AntennaArray;
import org.chirpgate.internal.simulate.Interferer;
import org.chirpgate.internal.simulate.SimulatedFrame;
import org.chirpgate.internal.simulate.Transmission;
import org.chirpgate.internal.text.Decimals;
import org.chirpgate.internal.text.FileErrors;
import org.chirpgate.internal.text.Hertz;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Writes simulated frames in noise, with what was sent as the recording's annotations. */
@Command(footer = "%nThe default is EU868 traffic in cs16, at a rate and a centre that hold all the channels.")
final class SimulateCommand implements Callable<Integer> {
    private static final int BLOCK_SAMPLES = 1 << 16;

    /** Amplitudes, where full scale is 1. The noise gives way to strong signals, so that they do not clip. */
    private static final double NOISE_RMS = 0.05;

    private static final double MAX_SIGNAL_AMPLITUDE = 0.25;

    @Parameters(
            paramLabel = "NAME",
            description = "Writes NAME.sigmf-meta and NAME.sigmf-data; - writes raw samples to standard output.")
    String name = "";

    @Mixin
    SignalOptions signal = new SignalOptions();

    @Mixin
    TrafficOptions traffic = new TrafficOptions();

    @Mixin
    BurstOptions interference = new BurstOptions();

    @Option(
            names = "--antennas",
            paramLabel = "N",
            description = "1 to 8 antennas on one clock, each with its own noise and fades. Default: 1.")
    int antennas = 1;

    private interface Sink {
        void write(byte[] bytes) throws IOException;
    }

    @Override
    public Integer call() throws IOException {
        RadioDescription radio = radio();
        List<SimulatedFrame> frames = traffic.frames(radio.channels());
        double seconds = traffic.seconds(frames);
        List<Interferer> bursts = interference.bursts(radio.channels(), seconds, traffic.seed);
        AntennaArray air = air(radio, frames, bursts);
        if (name.equals("-")) {
            render(radio, air, seconds, StandardOutput::write);
        } else {
            save(radio, frames, air, seconds);
        }
        Messages.say(count(frames.size(), "frame") + (bursts.isEmpty() ? "" : " and " + count(bursts.size(), "burst"))
                + " on "
                + DecodeLines.channels(
                        Modulations.lora(radio.channels()).size(),
                        Modulations.fsk(radio.channels()).size())
                + " in " + Decimals.fixed(seconds, 2) + " s: --format " + SampleType.of(radio.format()) + " --rate "
                + Hertz.format(radio.sampleRateHz()) + " --center " + Hertz.format(radio.centerHz())
                + (antennas > 1 ? " --combine" : ""));
        return 0;
    }

    private RadioDescription radio() {
        SampleType type = Objects.requireNonNullElse(signal.format, SampleType.of(SampleFormat.CS16));
        if (!type.isNative()) {
            throw new IllegalArgumentException("simulate cannot write " + type + ": use cu8, cs8, cs16 or cf32");
        }
        if (antennas > 1 && name.equals("-")) {
            throw new IllegalArgumentException("raw samples cannot say that they hold several antennas: give a NAME");
        }
        if (signal.region == null && signal.channels.isEmpty()) {
            signal.region = Region.named("EU868");
        }
        ChannelChoice choice = signal.choice();
        Span span = Span.of(choice.resolve(Double.MAX_VALUE, 0));
        double centerHz = Objects.requireNonNullElse(signal.centerHz, Math.rint(span.middleHz()));
        double neededHz = 2.5 * Math.max(span.highHz() - centerHz, centerHz - span.lowHz());
        double rateHz = 31_250;
        while (rateHz < neededHz) {
            rateHz *= 2;
        }
        rateHz = Objects.requireNonNullElse(signal.rateHz, rateHz);
        List<AnyChannel> channels = choice.resolve(rateHz, centerHz);
        if (choice.fsk() && Modulations.fsk(channels).isEmpty()) {
            throw new IllegalArgumentException(ChannelChoice.NO_FSK);
        }
        return new RadioDescription(rateHz, centerHz, type.delivered(), antennas, channels);
    }

    private void save(RadioDescription radio, List<SimulatedFrame> frames, AntennaArray air, double seconds)
            throws IOException {
        String stem = name.replaceFirst("\\.sigmf(-meta|-data)?$", "");
        Path meta = Path.of(stem + ".sigmf-meta");
        Path data = Path.of(stem + ".sigmf-data");
        if ((Files.exists(meta) || Files.exists(data)) && !SigmfWriter.isSimulated(meta)) {
            throw new IllegalArgumentException(
                    stem + " is a recording that simulate did not write: choose another name");
        }
        List<Annotation> truth =
                frames.stream().map(frame -> annotation(frame, radio)).toList();
        SigmfWriter.simulated(
                meta, SampleType.of(radio.format()), radio.sampleRateHz(), radio.centerHz(), antennas, truth);
        try (OutputStream out = Files.newOutputStream(data)) {
            render(radio, air, seconds, out::write);
        } catch (IOException e) {
            throw FileErrors.writing(data, e);
        }
        Messages.say("wrote " + meta + " and " + data);
    }

    private AntennaArray air(RadioDescription radio, List<SimulatedFrame> frames, List<Interferer> bursts) {
        double rateHz = radio.sampleRateHz();
        double noiseRms = NOISE_RMS;
        for (SimulatedFrame frame : frames) {
            double overNoise = Math.sqrt(Math.pow(10, frame.snrDb() / 10) * frame.bandwidthHz() / rateHz);
            noiseRms = Math.min(noiseRms, MAX_SIGNAL_AMPLITUDE / overNoise);
        }
        for (Interferer burst : bursts) {
            noiseRms = Math.min(noiseRms, MAX_SIGNAL_AMPLITUDE / burst.overNoise(rateHz));
        }
        double rms = noiseRms;
        return AntennaArray.of(
                antennas, traffic.seed, seed -> new Air(rateHz, radio.centerHz(), rms, frames, bursts, seed));
    }

    private static void render(RadioDescription radio, AntennaArray air, double seconds, Sink sink) throws IOException {
        double rateHz = radio.sampleRateHz();
        long total = Math.round(seconds * rateHz);
        try (Progress progress = new Progress(total, rateHz)) {
            for (long done = 0; done < total; done += BLOCK_SAMPLES) {
                ByteBuffer block = air.next((int) Math.min(BLOCK_SAMPLES, total - done), radio.format());
                byte[] bytes = new byte[block.remaining()];
                block.get(bytes);
                sink.write(bytes);
                progress.reach(done);
            }
        }
    }

    private static Annotation annotation(SimulatedFrame frame, RadioDescription radio) {
        return new Annotation(
                Math.round(frame.startSeconds() * radio.sampleRateHz()),
                Math.round((frame.endSeconds() - frame.startSeconds()) * radio.sampleRateHz()),
                radio.centerHz(),
                frame.freqHz(),
                frame.bandwidthHz(),
                frame instanceof Transmission lora ? lora.sf() : null,
                frame.crc() ? "ok" : "none",
                frame.snrDb(),
                frame.carrierOffsetHz(),
                HexFormat.of().formatHex(frame.payload()));
    }
}
