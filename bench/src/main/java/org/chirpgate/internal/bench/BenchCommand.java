package org.chirpgate.internal.bench;

import java.util.concurrent.Callable;
import org.chirpgate.internal.bench.paper.PaperCommand;
import org.chirpgate.internal.bench.sensitivity.RecordingsCommand;
import org.chirpgate.internal.bench.sensitivity.SensitivityCommand;
import org.chirpgate.internal.bench.speed.GatewayCommand;
import org.chirpgate.internal.bench.speed.KafkaCommand;
import org.chirpgate.internal.bench.speed.KernelsCommand;
import picocli.CommandLine.Command;

/** {@code bench}, which the command line loads by name. Each benchmark is a subcommand. */
@Command(
        name = "bench",
        subcommands = {
            KernelsCommand.class,
            GatewayCommand.class,
            KafkaCommand.class,
            SensitivityCommand.class,
            RecordingsCommand.class,
            PaperCommand.class
        })
public final class BenchCommand implements Callable<Integer> {
    @Override
    public Integer call() {
        throw new IllegalArgumentException(
                "name a benchmark: kernels, gateway, kafka, sensitivity, recordings or paper");
    }
}
