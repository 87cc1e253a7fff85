package org.chirpgate.internal.bench.speed;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs a trial in a JVM of its own with this one's flags, so that its memory and compiled code are its own. It measures
 * in short turns and sleeps between them, so that trials that are compared can meet the same changes in the machine's
 * speed.
 */
public final class TrialProcess {
    /** The line with which the trial's JVM asks for a turn. A byte on its standard input grants it. */
    private static final String WAITING = "waiting for a turn";

    private final Process process;
    private final Path result;
    private boolean waiting;

    /** Starts a trial, and returns when it has warmed up. */
    TrialProcess(Trial trial) throws IOException {
        result = Files.createTempFile("chirpgate-trial", ".json");
        result.toFile().deleteOnExit();
        List<String> arguments = List.of(new ObjectMapper().writeValueAsString(trial), result.toString());
        process = new ProcessBuilder(command(TrialProcess.class, arguments))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        awaitPause();
    }

    /** Returns the command that runs a class in a JVM with this one's flags and class path. */
    static List<String> command(Class<?> main, List<String> arguments) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(arguments);
        return command;
    }

    /** Takes a trial as JSON, and the file for its result. */
    public static void main(String[] args) throws IOException {
        ObjectMapper json = new ObjectMapper();
        try {
            Trial.Result result = new TrialRun(json.readValue(args[0], Trial.class)).measure(TrialProcess::awaitTurn);
            json.writeValue(Path.of(args[1]).toFile(), result);
        } catch (IOException | IllegalStateException e) {
            System.err.println("chirpgate: " + e.getMessage());
            System.exit(1);
        }
    }

    private static void awaitTurn() throws IOException {
        System.out.println(WAITING);
        if (System.in.read() < 0) {
            throw new IOException("the benchmark that started this trial has ended");
        }
    }

    /** Lets the trial measure for a while, and returns false if it had already ended. */
    boolean takeTurn() throws IOException {
        if (!waiting || !process.isAlive()) {
            return false;
        }
        process.getOutputStream().write(0);
        process.getOutputStream().flush();
        awaitPause();
        return true;
    }

    /**
     * Returns what the trial showed, once it has had all its turns.
     *
     * @throws IllegalStateException if its process failed
     */
    Trial.Result result() throws IOException, InterruptedException {
        process.getOutputStream().close();
        if (process.waitFor() != 0) {
            throw new IllegalStateException("its JVM ended with status " + process.exitValue());
        }
        return new ObjectMapper().readValue(result.toFile(), Trial.Result.class);
    }

    /** Runs trials to their ends, taking turns. */
    static List<TrialProcess> runAll(List<Trial> trials) throws IOException {
        List<TrialProcess> all = new ArrayList<>();
        for (Trial trial : trials) {
            all.add(new TrialProcess(trial));
        }
        for (boolean more = true; more; ) {
            more = false;
            for (TrialProcess process : all) {
                more |= process.takeTurn();
            }
        }
        return all;
    }

    /** Passes over whatever drivers print. */
    private void awaitPause() throws IOException {
        String line;
        do {
            line = process.inputReader(StandardCharsets.UTF_8).readLine();
        } while (line != null && !line.endsWith(WAITING));
        waiting = line != null;
    }
}
