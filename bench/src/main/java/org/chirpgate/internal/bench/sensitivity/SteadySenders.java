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

/** Measures packet loss against SNR in white noise, beside the {@link IdealReceiver}. */
final class SteadySenders {
    /** Sensitivity is quoted at this share of frames lost. */
    static final double LOSS = 0.1;

    /** From the ideal receiver's sensitivity. The low end is where next to nothing decodes, to count false packets. */
    private static final double[] MARGINS_DB = {-9, -7, -6, -5, -4.5, -4, -3.5, -3, -2.5, -2, -1.5, -1, 0, 2};

    private final int codingRate;
    private final int frames;
    private final Table points = new Table(
            "sf",
            "snr_db",
            "frames",
            "per",
            "ideal_per",
            "missed",
            "mis_synchronized",
            "bad_header",
            "mis_decoded",
            "false_packets");
    private final Table summary =
            new Table("sf", "ideal_snr_db", "snr_db", "low", "high", "gain_db", "frames", "false_packets");
    private final List<Curve> curves = new ArrayList<>();

    SteadySenders(int codingRate, int frames) {
        this.codingRate = codingRate;
        this.frames = frames;
    }

    /** Adds the curves of one SF. */
    void measure(int factor, long seed) {
        WeakFrames sender = new WeakFrames(factor, codingRate);
        double idealDb = IdealReceiver.snrDb(sender.code(), LOSS);
        long[] seeds = new SplittableRandom(31 * seed + factor)
                .longs(MARGINS_DB.length)
                .toArray();
        List<WeakFrames.Result> results = IntStream.range(0, MARGINS_DB.length)
                .parallel()
                .mapToObj(i -> sender.send(idealDb + MARGINS_DB[i], frames, seeds[i]))
                .toList();
        List<Curve.Point> real = new ArrayList<>();
        List<Curve.Point> ideal = new ArrayList<>();
        for (int i = 0; i < MARGINS_DB.length; i++) {
            WeakFrames.Result result = results.get(i);
            double snrDb = idealDb + MARGINS_DB[i];
            Estimate loss = Estimate.proportion((double) (frames - result.count(Fate.RECEIVED)), frames);
            double idealLoss = IdealReceiver.packetErrorRate(sender.code(), snrDb);
            real.add(new Curve.Point(snrDb, loss));
            if (idealLoss > 0.5 / frames) {
                ideal.add(new Curve.Point(snrDb, Estimate.exact(idealLoss)));
            }
            points.add(
                    factor,
                    snrDb,
                    frames,
                    loss.value(),
                    idealLoss,
                    result.count(Fate.MISSED),
                    result.count(Fate.MIS_SYNCHRONIZED),
                    result.count(Fate.BAD_HEADER),
                    result.count(Fate.MIS_DECODED),
                    result.falsePackets());
        }
        Curve curve = new Curve("SF" + factor, factor + 1, Curve.Style.SOLID, real);
        curves.add(curve);
        curves.add(new Curve("SF" + factor + " ideal", factor + 1, Curve.Style.REFERENCE, ideal));
        Estimate snr = curve.crossing(LOSS);
        long falsePackets =
                results.stream().mapToLong(WeakFrames.Result::falsePackets).sum();
        summary.add(
                factor,
                idealDb,
                snr.value(),
                snr.low(),
                snr.high(),
                idealDb - snr.value(),
                frames * MARGINS_DB.length,
                falsePackets);
    }

    void write(Report report) throws IOException {
        report.print("Losses of 20-byte frames at 4/" + codingRate + ", by cause", points);
        report.print("SNR for 10 % loss, with its 95 % interval", summary);
        report.csv("sensitivity", points);
        report.csv("sensitivity-summary", summary);
        report.plot(
                "sensitivity",
                frames + " frames a point; bands are 95 % intervals",
                new Figure("Loss of 20-byte frames at 4/" + codingRate, Figure.Axis.SNR, Figure.Axis.PER, curves));
    }
}
