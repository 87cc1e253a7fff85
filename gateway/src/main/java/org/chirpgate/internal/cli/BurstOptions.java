package org.chirpgate.internal.cli;

import static org.chirpgate.internal.cli.TrafficOptions.require;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import org.chirpgate.AnyChannel;
import org.chirpgate.internal.simulate.Interferer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code simulate} that add other users of the band. */
final class BurstOptions {
    /** All are held in memory. */
    private static final int MAX_BURSTS = 1_000_000;

    /** On average. Each costs as much to render as a frame, and the band is lost long before. */
    private static final int MAX_AT_ONCE = 100;

    // A usual mode of the meters and sensors that share LoRa's bands: about 15 kHz wide, with packets of 12 bytes.
    private static final double FSK_BIT_RATE = 4800;
    private static final double FSK_DEVIATION_HZ = 5000;
    private static final double FSK_SECONDS = 0.02;

    /** About one symbol of SF7 at 125 kHz. */
    private static final double NOISE_SECONDS = 0.001;

    private static final double LEVEL_DB = 20;

    @Option(names = "--bursts", paramLabel = "N", description = "Other users' bursts a second, at random times.")
    @Nullable
    Double perSecond;

    @Option(
            names = "--burst-kind",
            paramLabel = "fsk|noise",
            description = "Narrow FSK inside a channel, or noise across the band. Default: fsk.")
    @Nullable
    String kind;

    @Option(
            names = "--burst-seconds",
            paramLabel = "S",
            description = "Length of each. Default: 0.02 for fsk, 0.001 for noise.")
    @Nullable
    Double burstSeconds;

    @Option(names = "--burst-level", paramLabel = "DB", description = "Power over the noise, in 125 kHz. Default: 20.")
    @Nullable
    Double levelDb;

    /** Returns the bursts that start within a recording. */
    List<Interferer> bursts(List<AnyChannel> channels, double seconds, long seed) {
        if (perSecond == null) {
            if (kind != null || burstSeconds != null || levelDb != null) {
                throw new IllegalArgumentException("the --burst- flags need --bursts: give the number a second");
            }
            return List.of();
        }
        boolean fsk = kind == null || kind.equals("fsk");
        if (!fsk && !"noise".equals(kind)) {
            throw new IllegalArgumentException("--burst-kind is " + kind + ": give fsk or noise");
        }
        double length = Objects.requireNonNullElse(burstSeconds, fsk ? FSK_SECONDS : NOISE_SECONDS);
        double level = Objects.requireNonNullElse(levelDb, LEVEL_DB);
        require("--bursts", perSecond, 0, 10_000);
        require("--burst-seconds", length, 1e-6, TrafficOptions.MAX_SECONDS);
        require("--burst-level", level, -100, 100);
        require("--bursts times the recording's seconds", perSecond * seconds, 0, MAX_BURSTS);
        require("--bursts times --burst-seconds", perSecond * length, 0, MAX_AT_ONCE);

        // Split, because the frames' times come from the same seed.
        SplittableRandom random = new SplittableRandom(seed).split().split();
        List<Interferer> bursts = new ArrayList<>();
        // The absolute value keeps a rate of -0 from giving times of minus infinity.
        double meanPause = Math.abs(1 / perSecond);
        for (double at = meanPause * random.nextExponential();
                at < seconds;
                at += meanPause * random.nextExponential()) {
            AnyChannel channel = channels.get(random.nextInt(channels.size()));
            double freqHz = channel.freqHz() + random.nextDouble(-0.5, 0.5) * channel.bandwidthHz();
            bursts.add(
                    fsk
                            ? new Interferer.Fsk(at, length, level, freqHz, FSK_BIT_RATE, FSK_DEVIATION_HZ)
                            : new Interferer.Noise(at, length, level));
        }
        return bursts;
    }
}
