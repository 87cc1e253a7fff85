package org.chirpgate.internal.cli;

import java.io.Console;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar on standard error, counted in seconds of air. Elsewhere than on a terminal it does nothing. */
final class Progress implements AutoCloseable {
    private static final int WIDTH = 79;
    private static final int REDRAW_MILLIS = 200;

    /** Short jobs end before the bar's library is loaded. */
    private static final long DELAY_NANOS = 500_000_000;

    private final boolean wanted = isTerminal();
    private final long startNanos = System.nanoTime();
    private final long samples;
    private final double rateHz;
    private @Nullable ProgressBar bar;
    private boolean drawn;
    private boolean closed;

    /** Prepares for a number of samples, or for -1 if that is not known. */
    Progress(long samples, double rateHz) {
        this.samples = samples;
        this.rateHz = rateHz;
    }

    void reach(long sample) {
        if (wanted && bar == null && System.nanoTime() - startNanos > DELAY_NANOS) {
            bar = new ProgressBarBuilder()
                    .setInitialMax(samples)
                    .setUnit(" s", Math.round(rateHz))
                    .setStyle(ProgressBarStyle.ASCII)
                    .setUpdateIntervalMillis(REDRAW_MILLIS)
                    .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
                    .build();
        }
        if (bar != null) {
            bar.stepTo(sample);
        }
    }

    /** Takes the bar off the screen while something else is printed. */
    synchronized void aside(Runnable printing) {
        if (drawn) {
            System.err.print("\r" + " ".repeat(WIDTH) + "\r");
            drawn = false;
        }
        printing.run();
    }

    @Override
    public void close() {
        aside(() -> closed = true);
        if (bar != null) {
            bar.close();
        }
    }

    private synchronized void draw(String line) {
        if (!closed) {
            System.err.print("\r" + line + "\r");
            drawn = true;
        }
    }

    /** Java's own test asks about standard input and output, which are often redirected while this is not. */
    private static boolean isTerminal() {
        try {
            String target = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
            return target.startsWith("/dev/pts/") || target.startsWith("/dev/tty");
        } catch (IOException e) {
            return Optional.ofNullable(System.console())
                    .filter(Console::isTerminal)
                    .isPresent();
        }
    }
}
