package org.chirpgate.internal.cli;

import java.util.concurrent.Callable;
import org.chirpgate.internal.output.StandardOutput;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;

/** Prints a script that completes commands and flags. */
@Command(footer = "%nTurn it on with: source <(chirpgate completion)")
final class CompletionCommand implements Callable<Integer> {
    @Override
    public Integer call() {
        CommandLine all = new CommandLine(CommandSpec.create().name("chirpgate").mixinStandardHelpOptions(true));
        for (Subcommand command : Subcommand.ALL) {
            command.load().ifPresent(line -> all.addSubcommand(command.name(), line));
        }
        StandardOutput.println(AutoComplete.bash("chirpgate", all));
        return 0;
    }
}
