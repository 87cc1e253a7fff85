package org.chirpgate.internal.bench.sensitivity;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.chirpgate.internal.bench.report.Curve;
import org.chirpgate.internal.bench.report.Estimate;
import org.chirpgate.internal.bench.report.Figure;
import org.chirpgate.internal.bench.report.Report;
import org.chirpgate.internal.bench.report.Table;
import org.chirpgate.internal.bench.sensitivity.WeakFrames.Fate;
import org.chirpgate.internal.simulate.Traffic;
import org.chirpgate.internal.text.Decimals;

/** Measures packet loss against the sender's speed, beside {@link HardDecisions} on the same fades. */
final class MovingSenders {
    /** From a stroll to a main road. */
    private static final double[] SPEEDS_KMH = {1, 2, 5, 10, 20, 50, 100};

    private static final double LIGHT_KMH = 299_792_458 * 3.6;

    /**
     * What became of the frames at one speed.
     *
     * @param idealLost those that hard decisions did not read
     * @param onlyIdeal those that hard decisions read and the receiver did not
     */
    record Losses(long lost, long idealLost, long onlyIdeal, long falsePackets) {}

    private final int codingRate;
    private final double marginDb;
    private final int frames;
    private final List<Curve> curves = new ArrayList<>();
    private final Table points = new Table(
            "sf",
            "speed_kmh",
            "doppler_hz",
            "snr_db",
            "frames",
            "per",
            "low",
            "high",
            "ideal_per",
            "only_ideal",
            "false_packets");

    /** Prepares for frames whose mean SNR is a margin above the floor of their SF. */
    MovingSenders(int codingRate, double marginDb, int frames) {
        this.codingRate = codingRate;
        this.marginDb = marginDb;
        this.frames = frames;
    }

    static double dopplerHz(double speedKmh) {
        return WeakFrames.FREQ_HZ * speedKmh / LIGHT_KMH;
    }

    static Losses send(WeakFrames sender, double snrDb, double dopplerHz, int frames, long seed) {
        HardDecisions ideal = new HardDecisions(sender.sf());
        List<Boolean> idealRead = new ArrayList<>();
        WeakFrames.Result result = sender.send(
                snrDb, dopplerHz, frames, seed, (frame, airSeed) -> idealRead.add(ideal.reads(frame, airSeed)));
        return new Losses(
                frames - result.count(Fate.RECEIVED),
                idealRead.stream().filter(read -> !read).count(),
                IntStream.range(0, frames)
                        .filter(i -> idealRead.get(i) && result.fates().get(i) != Fate.RECEIVED)
                        .count(),
                result.falsePackets());
    }

    /** Adds the curves of one SF. */
    void measure(int sf, long seed) {
        double snrDb = Traffic.floorDb(sf) + marginDb;
        long[] seeds = new SplittableRandom(31 * seed + sf)
                .split()
                .longs(SPEEDS_KMH.length)
                .toArray();
        List<Losses> results = IntStream.range(0, SPEEDS_KMH.length)
                .parallel()
                .mapToObj(i -> send(new WeakFrames(sf, codingRate), snrDb, dopplerHz(SPEEDS_KMH[i]), frames, seeds[i]))
                .toList();
        List<Curve.Point> real = new ArrayList<>();
        List<Curve.Point> ideal = new ArrayList<>();
        for (int i = 0; i < SPEEDS_KMH.length; i++) {
            Losses losses = results.get(i);
            double speed = SPEEDS_KMH[i];
            Estimate loss = Estimate.proportion((double) losses.lost(), frames);
            double idealLoss = (double) losses.idealLost() / frames;
            real.add(new Curve.Point(speed, loss));
            ideal.add(new Curve.Point(speed, Estimate.exact(idealLoss)));
            points.add(
                    sf,
                    speed,
                    dopplerHz(speed),
                    snrDb,
                    frames,
                    loss.value(),
                    loss.low(),
                    loss.high(),
                    idealLoss,
                    losses.onlyIdeal(),
                    losses.falsePackets());
        }
        curves.add(new Curve("SF" + sf, sf + 1, Curve.Style.SOLID, real));
        curves.add(new Curve("SF" + sf + " ideal", sf + 1, Curve.Style.REFERENCE, ideal));
    }

    void write(Report report) throws IOException {
        String title = "Loss of 20-byte frames at 4/" + codingRate + " in Rayleigh fading";
        report.print(title, points);
        report.csv("sensitivity-moving", points);
        report.plot(
                "sensitivity-moving",
                "Mean SNR " + Decimals.upTo(marginDb, 1) + " dB above each SF's floor; " + frames
                        + " frames a point; bands are 95 % intervals",
                new Figure(
                        title,
                        new Figure.Axis("speed_kmh", "Speed at 868 MHz (km/h)", true),
                        new Figure.Axis("per", "Packet error rate", false),
                        curves));
    }
}
