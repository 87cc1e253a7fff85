package org.chirpgate.internal.kernels.opencl;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Encoding;
import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.kernels.device.JobTable;
import org.chirpgate.internal.kernels.device.Kernel;
import org.chirpgate.internal.kernels.device.PeakWords;
import org.chirpgate.internal.kernels.device.Step;

/** The kernels' source as a compiler gets it. It needs {@code GROUP} defined, the work-items in a work-group. */
final class KernelSource {
    private static final List<String> FILES = List.of("common.cl", "fft.cl", "channelize.cl", "search.cl");

    private KernelSource() {}

    /** Returns the files, after the constants that they share with the host. */
    static String text() {
        StringBuilder text = new StringBuilder();
        define(text, "TILE", Kernel.TILE);
        define(text, "TILE_BITS", Integer.numberOfTrailingZeros(Kernel.TILE));
        define(text, "LANES", Kernel.LANES);
        define(text, "GUARD_DIVISOR", BankPlan.GUARD_DIVISOR);
        define(text, "FLOAT_LIMIT", Encoding.FLOAT_LIMIT);
        define(text, "WINDOWS", Search.WINDOWS);
        define(text, "MAX_PEAKS", Search.MAX_PEAKS);
        define(text, "VOTE_CAP", Search.VOTE_CAP);
        define(text, "ROUNDER", Search.ROUNDER);
        define(text, "SILENCE", Search.SILENCE);
        define(text, "BIN_BITS", PeakWords.BIN_BITS);
        define(text, Encoding.values());
        define(text, Step.values());
        define(text, Step.Pass.values());
        for (String name : FILES) {
            try (InputStream in = Objects.requireNonNull(KernelSource.class.getResourceAsStream(name), name)) {
                text.append("#line 1 \"").append(name).append("\"\n");
                text.append(new String(in.readAllBytes(), StandardCharsets.UTF_8));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return text.toString();
    }

    private static void define(StringBuilder text, String name, Number value) {
        String literal = value instanceof Float real ? Float.toHexString(real) + "f" : value.toString();
        text.append("#define ").append(name).append(' ').append(literal).append('\n');
    }

    private static void define(StringBuilder text, Enum<?>[] constants) {
        for (Enum<?> constant : constants) {
            define(text, constant.name(), JobTable.code(constant));
        }
    }
}
