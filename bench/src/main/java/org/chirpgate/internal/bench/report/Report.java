package org.chirpgate.internal.bench.report;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.awt.Font;
import java.awt.font.FontRenderContext;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.chirpgate.internal.output.StandardOutput;
import org.chirpgate.internal.text.FileErrors;
import org.chirpgate.internal.text.Printable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that every benchmark has, and where its results go: tables to standard output, the rest to files. */
public final class Report {
    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Folder for the results, which replace those of an earlier run. Default: bench-results.")
    private Path folder = Path.of("bench-results");

    @Option(names = "--quick", description = "A short run, with less certain figures.")
    private boolean quick;

    @Option(names = "--seed", paramLabel = "N", description = "Seed of the signals and the noise. Default: 1.")
    private long seed = 1;

    public boolean quick() {
        return quick;
    }

    public long seed() {
        return seed;
    }

    /** Returns the value of an option that sets the length of a run, or its default for this kind of run. */
    public int count(String option, @Nullable Integer given, int usual, int ifQuick, int max) {
        if (given == null) {
            return quick ? ifQuick : usual;
        }
        if (given < 1 || given > max) {
            throw new IllegalArgumentException(option + " " + given + " is out of range: give 1 to " + max);
        }
        return given;
    }

    /** Makes the folder. Call it first, so that a wrong one costs no measurements. */
    public void open() throws IOException {
        try {
            Files.delete(Files.createTempFile(Files.createDirectories(folder), "probe", null));
        } catch (IOException e) {
            throw new IOException("cannot write in " + folder + ": name another folder with --out", e);
        }
    }

    /** Tells the user, on standard error, what is going on. */
    public void note(String message) {
        System.err.println(Printable.escape(message));
    }

    public void print(String heading, Table table) {
        if (!table.isEmpty()) {
            StandardOutput.println(heading + "\n" + table.text());
        }
    }

    public void csv(String name, Table table) throws IOException {
        write(name + ".csv", table.csv());
    }

    /** Writes tables, each under its key, with the machine on which they were measured. */
    public void json(String name, Machine machine, Map<String, Table> tables) throws IOException {
        Map<String, Object> root = new LinkedHashMap<>();
        root.put("machine", machine);
        root.put("quick", quick);
        new TreeMap<>(tables).forEach((key, table) -> root.put(key, table.objects()));
        write(
                name + ".json",
                new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsString(root) + "\n");
    }

    /** Draws a figure. A machine that cannot draw text still gets its other results. */
    public void plot(String name, String subtitle, Figure figure) throws IOException {
        Path file = folder.resolve(name + ".png");
        if (!canDrawText()) {
            note("cannot draw " + file + ": install fontconfig, HarfBuzz and a font such as DejaVu");
            return;
        }
        try {
            Plot.write(figure, subtitle, file);
        } catch (IOException e) {
            throw FileErrors.writing(file, e);
        }
        note("wrote " + file);
    }

    /** Servers often lack the JDK's font library or any font, and each lack fails in its own way. */
    private static boolean canDrawText() {
        try {
            FontRenderContext context = new FontRenderContext(null, true, true);
            return Font.decode(null).getStringBounds("x", context).getWidth() > 0;
        } catch (LinkageError | InternalError | RuntimeException e) {
            return false;
        }
    }

    private void write(String name, String text) throws IOException {
        Path file = folder.resolve(name);
        try {
            Files.writeString(file, text);
        } catch (IOException e) {
            throw FileErrors.writing(file, e);
        }
        note("wrote " + file);
    }
}
