package org.chirpgate.internal.cli;

import java.util.List;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * A command of the program. It is named by its class so that only the one asked for is loaded.
 *
 * @param className under {@code org.chirpgate.internal}: a {@code Callable<Integer>} with picocli annotations
 */
record Subcommand(String name, String className, String summary) {
    static final List<Subcommand> ALL = List.of(
            new Subcommand("demo", "cli.DemoCommand", "Run a simulated radio through the whole gateway."),
            new Subcommand("decode", "cli.DecodeCommand", "Decode the LoRa packets in recordings or a pipe."),
            new Subcommand("run", "cli.RunCommand", "Run a live gateway: radios in, packets out to servers."),
            new Subcommand("feed", "cli.FeedCommand", "Publish radios' samples to Kafka, for run to decode elsewhere."),
            new Subcommand("simulate", "cli.SimulateCommand", "Write a SigMF recording of simulated frames."),
            new Subcommand("devices", "cli.DevicesCommand", "List the back ends and their devices."),
            new Subcommand("bench", "bench.BenchCommand", "Measure speed and sensitivity."),
            new Subcommand("soak", "cli.SoakCommand", "Push hours of simulated air through the gateway."),
            new Subcommand("completion", "cli.CompletionCommand", "Print a completion script for bash and zsh."));

    /** Returns the parser of this command, or nothing if its module is not installed. */
    Optional<CommandLine> load() {
        Class<?> type;
        try {
            type = Class.forName("org.chirpgate.internal." + className);
        } catch (ClassNotFoundException e) {
            return Optional.empty();
        }
        CommandLine line = new CommandLine(type);
        addHelp(line);
        CommandSpec spec = line.getCommandSpec();
        if (spec.usageMessage().description().length == 0) {
            spec.usageMessage().description(summary);
        }
        Converters.register(line);
        // A file whose name begins with @ is a file, not a list of arguments.
        return Optional.of(line.setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true));
    }

    private static void addHelp(CommandLine line) {
        CommandSpec spec = line.getCommandSpec();
        spec.usageMessage()
                .sortOptions(false)
                .abbreviateSynopsis(true)
                .width(100)
                .longOptionsMaxWidth(24);
        if (spec.findOption("--help") == null) {
            spec.addOption(OptionSpec.builder("-h", "--help")
                    .usageHelp(true)
                    .description("Show this help.")
                    .build());
        }
        line.getSubcommands().values().forEach(Subcommand::addHelp);
    }
}
