package org.chirpgate.internal.cli;

import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.chirpgate.internal.output.StandardOutput;
import org.chirpgate.internal.rehearsal.Rxpk;
import org.chirpgate.internal.rehearsal.Score;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Shows what a server gets from a gateway on a simulated radio. */
@Command
final class DemoCommand implements Callable<Integer> {
    @Option(names = "--seconds", paramLabel = "S", description = "Air to play, in laps of 5 s. Default: 5.")
    double seconds = 5;

    @Mixin
    RehearsalOptions options = new RehearsalOptions();

    private boolean started;

    @Override
    public Integer call() throws IOException, InterruptedException {
        var rehearsal = options.rehearsal(seconds, true);
        System.err.println("A simulated RTL-SDR plays 8 EU868 channels to the gateway, which forwards to a Semtech UDP"
                + " server.\nAll three are on loopback. The table shows what the server gets.");
        Score score = rehearsal.run(this::print, airSeconds -> {});
        StandardOutput.println(score.toString());
        return RehearsalOptions.verdict(score.faults());
    }

    /** Runs on the server's thread, so a closed output is left for the closing line to find. */
    private void print(Rxpk uplink) {
        if (!started) {
            started = true;
            System.out.println("      tmst   freq datr       rssi   lsnr data");
        }
        System.out.printf(
                Locale.ROOT,
                "%10d %6.1f %-10s %4d %6.1f %s%n",
                uplink.tmst(),
                uplink.freqHz() / 1e6,
                uplink.dataRate(),
                uplink.rssiDbm(),
                uplink.snrDb(),
                uplink.data());
        System.out.flush();
    }
}
