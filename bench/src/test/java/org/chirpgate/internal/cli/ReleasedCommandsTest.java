package org.chirpgate.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** It is in this module, which alone can load every command. The gateway's tests have the README of the lists. */
class ReleasedCommandsTest {
    private final Set<String> facts = new TreeSet<>();

    @Test
    void commandsAndFlagsStay() throws IOException {
        for (Subcommand command : Subcommand.ALL) {
            describe(command.name(), command.load().orElseThrow().getCommandSpec());
        }
        Files.write(Files.createDirectories(Path.of("target", "surface")).resolve("commands.txt"), facts);
        assertThat(Files.readAllLines(Path.of("src/test/resources/released/commands.txt")))
                .isNotEmpty()
                .filteredOn(fact -> !facts.contains(fact))
                .as("released, but now missing or changed")
                .isEmpty();
    }

    private void describe(String command, CommandSpec spec) {
        // A new flag that must be given would break every old command line.
        facts.add(command + " needs "
                + spec.args().stream().filter(ArgSpec::required).count() + " arguments");
        for (OptionSpec option : spec.options()) {
            for (String name : option.names()) {
                describe(command + " " + name, option);
            }
        }
        for (PositionalParamSpec parameter : spec.positionalParameters()) {
            describe(command + " argument " + parameter.index(), parameter);
        }
        spec.subcommands().forEach((name, line) -> describe(command + " " + name, line.getCommandSpec()));
    }

    private void describe(String name, ArgSpec argument) {
        facts.add(name + " takes " + argument.arity());
        if (argument.isMultiValue()) {
            facts.add(name + " may be repeated");
        }
        if (!argument.splitRegex().isEmpty()) {
            facts.add(name + " is split at " + argument.splitRegex());
        }
        if (argument.auxiliaryTypes()[0].isEnum() && argument.completionCandidates() != null) {
            argument.completionCandidates().forEach(value -> facts.add(name + " may be " + value));
        }
    }
}
