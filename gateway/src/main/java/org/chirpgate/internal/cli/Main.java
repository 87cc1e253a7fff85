package org.chirpgate.internal.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import org.chirpgate.internal.kernels.Backends;
import org.chirpgate.internal.output.OutputClosedException;
import org.chirpgate.internal.output.StandardOutput;
import org.chirpgate.internal.text.Printable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.ExecutionException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * The program's entry. A command reports a problem by throwing, and its message becomes one line on standard error:
 * {@link IllegalArgumentException} is wrong usage (exit 2); {@link IOException}, {@link UncheckedIOException} and
 * {@link IllegalStateException} are failures (exit 1).
 */
public final class Main {
    private static final int FAILED = 1;
    private static final int WRONG_USAGE = 2;

    private Main() {}

    public static void main(String[] args) {
        if (args.length > 0 && List.of("run", "demo", "soak").contains(args[0])) {
            Backends.preload();
        }
        HeapWatch.start();
        System.exit(run(args));
    }

    /** Runs a command line and returns its exit code. */
    public static int run(String... args) {
        configureLibraries(args.length > 0 && !args[0].equals("decode"));
        try {
            return dispatch(args);
        } catch (ExecutionException e) {
            return explain(e.getCause() == null ? e : e.getCause());
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            return explain(e);
        }
    }

    private static int dispatch(String[] args) throws IOException {
        if (args.length == 0) {
            System.err.println(usage());
            return WRONG_USAGE;
        }
        if (args[0].equals("help") && args.length > 1) {
            return dispatch(new String[] {args[1], "--help"});
        }
        if (List.of("-h", "--help", "help").contains(args[0])) {
            StandardOutput.println(usage());
            return 0;
        }
        if (List.of("-V", "--version").contains(args[0])) {
            StandardOutput.println("chirpgate " + version());
            return 0;
        }
        for (Subcommand command : Subcommand.ALL) {
            if (command.name().equals(args[0])) {
                CommandLine line = command.load()
                        .orElseThrow(() -> new IllegalStateException(
                                command.name() + " is not in this installation: build it all with mvn package"));
                line.setCommandName("chirpgate " + command.name());
                return new CommandLine.RunLast().execute(line.parseArgs(Arrays.copyOfRange(args, 1, args.length)));
            }
        }
        throw new IllegalArgumentException("unknown command " + Printable.quote(args[0]) + ": use one of "
                + String.join(
                        ", ", Subcommand.ALL.stream().map(Subcommand::name).toList()));
    }

    /** Prints a problem as one line, and returns the exit code for it. */
    static int explain(Throwable problem) {
        if (problem instanceof OutputClosedException) {
            return 0;
        }
        Throwable cause = problem instanceof UncheckedIOException
                        && problem.getCause() != null
                        && String.valueOf(problem.getMessage())
                                .equals(problem.getCause().toString())
                ? problem.getCause()
                : problem;
        // A misspelt flag makes the parser repeat the address after it, password and all.
        Messages.say("chirpgate: " + message(cause).replaceAll("://\\S*@", "://***@"));
        LoggerFactory.getLogger(Main.class).debug("the failure in full", cause);
        return cause instanceof ParameterException || cause instanceof IllegalArgumentException ? WRONG_USAGE : FAILED;
    }

    private static String message(Throwable problem) {
        if (problem instanceof ParameterException usage) {
            Optional<String> hint =
                    usage instanceof UnmatchedArgumentException unknown ? FlagHints.of(unknown) : Optional.empty();
            return usage.getMessage()
                    + hint.map(text -> ": " + text)
                            .orElse(" (see "
                                    + usage.getCommandLine().getCommandSpec().qualifiedName() + " --help)");
        }
        if (problem instanceof OutOfMemoryError) {
            return "out of memory: use fewer channels, or raise Java's limit with -Xmx";
        }
        boolean expected = problem instanceof IllegalArgumentException
                || problem instanceof IllegalStateException
                || problem instanceof IOException
                || problem instanceof UncheckedIOException;
        return expected && problem.getMessage() != null
                ? problem.getMessage()
                : "internal error, " + problem + ": run again with CHIRPGATE_LOG=debug and report the output";
    }

    private static String usage() {
        StringBuilder text = new StringBuilder("Usage: chirpgate COMMAND [OPTIONS]\nA software LoRaWAN gateway.\n\n");
        for (Subcommand command : Subcommand.ALL) {
            String name = command.name();
            text.append("  ")
                    .append(name)
                    .append(" ".repeat(12 - name.length()))
                    .append(command.summary())
                    .append('\n');
        }
        return text.append("\nchirpgate COMMAND --help lists a command's options; chirpgate --version the release.")
                .toString();
    }

    private static String version() throws IOException {
        Properties build = new Properties();
        try (InputStream in =
                Main.class.getResourceAsStream("/META-INF/maven/org.chirpgate/chirpgate-gateway/pom.properties")) {
            if (in != null) {
                build.load(in);
            }
        }
        return build.getProperty("version", "(not packaged)");
    }

    /** Loading the calendar would slow the start of {@code decode}, whose log has no use for times. */
    private static void configureLibraries(boolean timedLog) {
        Properties system = System.getProperties();
        String log = "org.slf4j.simpleLogger.";
        system.putIfAbsent(log + "defaultLogLevel", System.getenv().getOrDefault("CHIRPGATE_LOG", "info"));
        // Kafka's clients log every retry, and their whole configuration. Ours say what matters once.
        system.putIfAbsent(log + "log.org.apache.kafka", System.getenv().getOrDefault("CHIRPGATE_KAFKA_LOG", "off"));
        system.putIfAbsent(log + "showThreadName", "false");
        system.putIfAbsent(log + "showLogName", "false");
        if (timedLog) {
            system.putIfAbsent(log + "showDateTime", "true");
            system.putIfAbsent(log + "dateTimeFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSXXX");
        }
        // These spare start-up a search of every jar, and the loading of converters that no flag uses.
        system.putIfAbsent("slf4j.provider", "org.slf4j.simple.SimpleServiceProvider");
        system.putIfAbsent("slf4j.internal.verbosity", "WARN");
        system.putIfAbsent("picocli.converters.excludes", "java.sql.*");
        system.putIfAbsent("picocli.disable.closures", "true");
        system.putIfAbsent("java.awt.headless", "true");
    }
}
