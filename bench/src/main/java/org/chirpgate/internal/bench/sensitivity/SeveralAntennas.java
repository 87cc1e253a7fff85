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
import org.chirpgate.internal.text.Plural;

/** Measures packet loss against each antenna's SNR in white noise, and so the gain of 2 and 4 antennas over one. */
final class SeveralAntennas {
    private static final int[] ANTENNAS = {1, 2, 4};

    /** The SNRs of all antennas added up, from the ideal receiver's sensitivity. Losses pass 10 % at about -3. */
    private static final double[] MARGINS_DB = {-6, -5, -4, -3.5, -3, -2.5, -2, -1, 1};

    private final int codingRate;
    private final int frames;
    private final Table points = new Table("sf", "antennas", "snr_db", "frames", "per", "false_packets");
    private final Table summary = new Table("sf", "antennas", "snr_db", "gain_db", "low", "high", "ideal_gain_db");
    private final List<Curve> curves = new ArrayList<>();

    SeveralAntennas(int codingRate, int frames) {
        this.codingRate = codingRate;
        this.frames = frames;
    }

    /** Adds the curves of one SF. */
    void measure(int sf, long seed) {
        SplittableRandom random = new SplittableRandom(31 * seed + sf);
        int first = curves.size();
        for (int antennas : ANTENNAS) {
            double idealGainDb = 10 * Math.log10(antennas);
            curves.add(curve(new WeakFrames(sf, codingRate, antennas), idealGainDb, random));
            Estimate snr = curves.getLast().crossing(SteadySenders.LOSS);
            Estimate gain = antennas == 1
                    ? Estimate.exact(0)
                    : curves.get(first).crossing(SteadySenders.LOSS).minus(snr);
            summary.add(sf, antennas, snr.value(), gain.value(), gain.low(), gain.high(), idealGainDb);
        }
    }

    private Curve curve(WeakFrames sender, double idealGainDb, SplittableRandom random) {
        double idealDb = IdealReceiver.snrDb(sender.code(), SteadySenders.LOSS) - idealGainDb;
        long[] seeds = random.longs(MARGINS_DB.length).toArray();
        List<WeakFrames.Result> results = IntStream.range(0, MARGINS_DB.length)
                .parallel()
                .mapToObj(i -> sender.send(idealDb + MARGINS_DB[i], frames, seeds[i]))
                .toList();
        List<Curve.Point> line = new ArrayList<>();
        for (WeakFrames.Result result : results) {
            double snrDb = idealDb + MARGINS_DB[line.size()];
            Estimate loss = Estimate.proportion((double) (frames - result.count(Fate.RECEIVED)), frames);
            line.add(new Curve.Point(snrDb, loss));
            points.add(sender.sf(), sender.antennas(), snrDb, frames, loss.value(), result.falsePackets());
        }
        String name = "SF" + sender.sf() + ", " + Plural.count(sender.antennas(), "antenna");
        return new Curve(name, curves.size(), Curve.Style.SOLID, line);
    }

    void write(Report report) throws IOException {
        String title = "Loss of 20-byte frames at 4/" + codingRate + " with 1, 2 and 4 antennas";
        report.print(title, points);
        report.print("Each antenna's SNR for 10 % loss, and the gain over one with its 95 % interval", summary);
        report.csv("sensitivity-antennas", points);
        report.csv("sensitivity-antennas-summary", summary);
        report.plot(
                "sensitivity-antennas",
                "The SNR is each antenna's; " + frames + " frames a point; bands are 95 % intervals",
                new Figure(title, Figure.Axis.SNR, Figure.Axis.PER, curves));
    }
}
