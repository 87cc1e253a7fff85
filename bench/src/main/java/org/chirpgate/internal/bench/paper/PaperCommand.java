package org.chirpgate.internal.bench.paper;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.chirpgate.internal.bench.report.Figure;
import org.chirpgate.internal.bench.report.Report;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bench paper}. */
@Command(name = "paper", description = "Reproduce the figures of Xhonneux et al., and check their claims.")
public final class PaperCommand implements Callable<Integer> {
    @Mixin
    private final Report report = new Report();

    @Option(names = "--trials", paramLabel = "N", description = "Trials a point. Default: 100000, or 2000 if quick.")
    private @Nullable Integer trials;

    @Override
    public Integer call() throws IOException {
        MonteCarlo runs = new MonteCarlo(report.count("--trials", trials, 100_000, 2000, 100_000_000), report.seed());
        report.open();
        OffsetFigures offsets = new OffsetFigures(runs);
        PacketFigures packets = new PacketFigures(runs);
        Claims claims = new Claims();
        claims.symbolErrors(save("ser", offsets.symbolErrors(), runs));
        claims.estimatorErrors(save("rmse", offsets.estimatorErrors(), runs));
        claims.integerFailures(save("sync", packets.integerFailures(), runs));
        Figure uncoded = save("uncoded", packets.uncoded(), runs);
        claims.uncoded(uncoded);
        claims.residuals(save("residuals", packets.residuals(Claims.SNR_DB), runs));
        claims.cfoRanges(save("cfo", packets.cfoRanges(), runs));
        claims.coded(save("coded", packets.coded(), runs), uncoded);
        report.csv("paper-claims", claims.table());
        report.print(
                "The paper's claims, with " + runs.trials() + " trials a point and 95 % intervals", claims.table());
        return 0;
    }

    private Figure save(String name, Figure figure, MonteCarlo runs) throws IOException {
        report.csv("paper-" + name, figure.table());
        report.plot("paper-" + name, runs.trials() + " trials a point; bands are 95 % intervals", figure);
        return figure;
    }
}
