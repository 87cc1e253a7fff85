package org.chirpgate.internal.bench.speed;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs a trial in a JVM of its own with this one's flags, so that its memory and compiled code are its own. */
public final class TrialProcess {
    private TrialProcess() {}

    /** Takes a trial as JSON, and the file for its result. */
    public static void main(String[] args) throws IOException {
        ObjectMapper json = new ObjectMapper();
        try {
            Trial.Result result = new TrialRun(json.readValue(args[0], Trial.class)).measure();
            json.writeValue(Path.of(args[1]).toFile(), result);
        } catch (IOException | IllegalStateException e) {
            System.err.println("chirpgate: " + e.getMessage());
            System.exit(1);
        }
    }

    /**
     * Returns what the trial showed.
     *
     * @throws IllegalStateException if its process fails
     */
    static Trial.Result run(Trial trial) throws IOException, InterruptedException {
        ObjectMapper json = new ObjectMapper();
        Path result = Files.createTempFile("chirpgate-trial", ".json");
        result.toFile().deleteOnExit();
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), TrialProcess.class.getName()));
        command.addAll(List.of(json.writeValueAsString(trial), result.toString()));
        Process process = new ProcessBuilder(command)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        if (process.waitFor() != 0) {
            throw new IllegalStateException("its JVM ended with status " + process.exitValue());
        }
        return json.readValue(result.toFile(), Trial.Result.class);
    }
}
