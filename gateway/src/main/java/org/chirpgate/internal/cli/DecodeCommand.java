package org.chirpgate.internal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chirpgate.internal.kernels.BackendChoice;
import org.chirpgate.internal.output.PacketOutput;
import org.chirpgate.internal.recording.Excerpt;
import org.chirpgate.internal.recording.Hints;
import org.chirpgate.internal.recording.ReceiverSettings;
import org.chirpgate.internal.recording.Recording;
import org.chirpgate.internal.recording.Recordings;
import org.chirpgate.internal.region.ChannelChoice;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Decodes recordings one after another. One that fails is reported, and the others are still decoded. */
@Command(footer = "%nWith neither --region nor --channel, it finds the signals itself and prints the flags for them.")
final class DecodeCommand implements Callable<Integer> {
    /** A path keeps only one of the two slashes. */
    private static final Pattern LIVE_ADDRESS = Pattern.compile("(soapy|rtl_tcp|tcp|udp|vita49|zmq|kafka):/");

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "SigMF, WAV, sdriq, NumPy or raw samples, plain or gzipped; - is standard input.")
    List<Path> files = new ArrayList<>();

    @Mixin
    ReceiverOptions options = new ReceiverOptions();

    @Option(names = "--swap-iq", description = "The recording has Q before I, which mirrors its spectrum.")
    boolean swapIq;

    @Option(
            names = "--from",
            paramLabel = "TIME",
            converter = Converters.Time.class,
            description = "Begin this far into the recording, such as 90.5 or 1:30.5.")
    double fromSeconds;

    @Option(
            names = "--to",
            paramLabel = "TIME",
            converter = Converters.Time.class,
            description = "End this far into the recording.")
    double toSeconds = Double.POSITIVE_INFINITY;

    @Option(
            names = "--annotate",
            paramLabel = "NEW.sigmf-meta",
            description = "Write the packets as SigMF annotations.")
    @Nullable
    Path annotations;

    @Option(names = "--plot", paramLabel = "FILE.png", description = "Draw a spectrogram with the packets marked.")
    @Nullable
    Path plot;

    private int exitCode;

    @Override
    public Integer call() throws IOException {
        ChannelChoice choice = options.signal.choice();
        PacketOutput.Settings settings = options.output();
        ReceiverSettings receivers = new ReceiverSettings(
                new BackendChoice(Objects.requireNonNullElse(options.backend, "auto"), options.devices),
                Objects.requireNonNullElse(options.threads, Runtime.getRuntime().availableProcessors()));
        Excerpt excerpt = new Excerpt(fromSeconds, toSeconds);
        List<Recording> recordings = openAll();
        if (recordings.isEmpty()) {
            return exitCode;
        }
        checkOutputs(recordings);
        try (PacketOutput output = new PacketOutput(settings)) {
            for (Recording recording : recordings) {
                try {
                    Recording part = excerpt.of(recording);
                    new Decoding(part, choice, receivers, output, files.size() > 1 || recordings.size() > 1)
                            .run(new PacketAnnotations(recording, part, annotations, plot));
                } catch (IOException | IllegalArgumentException e) {
                    fail(e);
                }
            }
        }
        return exitCode;
    }

    private List<Recording> openAll() {
        SignalOptions signal = options.signal;
        Hints flags = new Hints(signal.format, signal.rateHz, signal.centerHz, null);
        List<Recording> recordings = new ArrayList<>();
        // A pattern such as x.sigmf-* names one recording twice.
        Set<String> names = new HashSet<>();
        for (Path file : files.stream().distinct().toList()) {
            try {
                refuseIfLive(file);
                for (Recording recording : Recordings.open(file, flags)) {
                    if (names.add(recording.name())) {
                        Recording read = corrected(swapIq ? recording.withSwappedIq() : recording);
                        recordings.add(options.combine ? read.combined() : read);
                    }
                }
            } catch (IOException | IllegalArgumentException e) {
                fail(e);
            }
        }
        return recordings;
    }

    private static void refuseIfLive(Path file) {
        Matcher address = LIVE_ADDRESS.matcher(file.toString());
        if (address.lookingAt() && !Files.exists(file)) {
            throw new IllegalArgumentException(
                    "decode reads recordings and pipes: for " + address.group(1) + "://, use run --source");
        }
    }

    private Recording corrected(Recording recording) {
        Double ppm = options.ppm;
        if (ppm == null || ppm == 0) {
            return recording;
        }
        if (recording.centersHz().contains(0.0)) {
            throw new IllegalArgumentException(
                    "--ppm moves the centre, and that of " + recording.name() + " is not known: give --center");
        }
        return recording.withCrystalError(ppm);
    }

    private void checkOutputs(List<Recording> recordings) throws IOException {
        if ((annotations != null || plot != null) && recordings.size() > 1) {
            throw new IllegalArgumentException(
                    "--annotate and --plot take one recording, not " + recordings.size() + ": decode them one by one");
        }
        if (annotations != null && recordings.getFirst().type().bits() == 24) {
            throw new IllegalArgumentException("SigMF has no 24-bit samples: convert them to 32 bits for --annotate");
        }
        List<Path> inputs = new ArrayList<>(files);
        recordings.forEach(recording -> inputs.addAll(recording.files()));
        OutputGuard guard = new OutputGuard(inputs);
        guard.checkPcap(options.pcap);
        guard.checkPlot(plot);
        guard.checkAnnotations(annotations);
    }

    private void fail(Exception problem) {
        exitCode = Math.max(exitCode, Main.explain(problem));
    }
}
