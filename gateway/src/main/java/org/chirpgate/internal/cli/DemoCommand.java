package org.chirpgate.internal.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.chirpgate.internal.output.StandardOutput;
import org.chirpgate.internal.rehearsal.DemoFrames;
import org.chirpgate.internal.rehearsal.Join;
import org.chirpgate.internal.rehearsal.Rxpk;
import org.chirpgate.internal.rehearsal.Score;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Shows what a server gets from a gateway on a simulated radio, and what a device that joins gets back. */
@Command
final class DemoCommand implements Callable<Integer> {
    @Option(
            names = "--seconds",
            paramLabel = "S",
            description = "Air to play, in laps of 5 s. A join takes two. Default: 10.")
    double seconds = 10;

    @Mixin
    RehearsalOptions options = new RehearsalOptions();

    private boolean started;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Join join = Join.fitsIn(seconds) ? new Join(new DemoFrames(), this::print) : null;
        var rehearsal = options.rehearsal(seconds, true, join);
        System.err.println(
                "A simulated RTL-SDR plays 8 EU868 channels to the gateway, which forwards to a Semtech UDP"
                        + " server.\nAll three are on loopback. The table shows what the server gets."
                        + (join == null
                                ? ""
                                : "\nMeanwhile a device joins, and hears the answers in the samples that the gateway transmits."));
        Score score = rehearsal.run(this::print, airSeconds -> {});
        StandardOutput.println(score.toString());
        List<String> faults = new ArrayList<>(score.faults());
        if (join != null) {
            faults.addAll(join.faults());
            if (join.faults().isEmpty()) {
                StandardOutput.println("a device joined, and its confirmed uplink was acknowledged");
            }
        }
        return RehearsalOptions.verdict(faults);
    }

    private void print(Rxpk uplink) {
        print(String.format(
                Locale.ROOT,
                "%10d %6.1f %-10s %4d %6.1f %s",
                uplink.tmst(),
                uplink.freqHz() / 1e6,
                uplink.dataRate(),
                uplink.rssiDbm(),
                uplink.snrDb(),
                uplink.data()));
    }

    /** Runs on the server's thread and the device's, so a closed output is left for the closing line to find. */
    private synchronized void print(String line) {
        if (!started) {
            started = true;
            System.out.println("      tmst   freq datr       rssi   lsnr data");
        }
        System.out.println(line);
        System.out.flush();
    }
}
