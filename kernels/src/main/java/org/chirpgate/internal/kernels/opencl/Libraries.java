package org.chirpgate.internal.kernels.opencl;

import java.io.File;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.SymbolLookup;
import java.nio.file.Files;
import java.util.Objects;
import org.chirpgate.internal.kernels.BackendException;
import org.jocl.CL;

/** Loads the system's OpenCL library, then JOCL's own. */
final class Libraries {
    static final String CURE = "install the GPU's OpenCL driver, or PoCL to run on the CPU"
            + " (Debian: ocl-icd-libopencl1 and pocl-opencl-icd)";

    private static final String TEMPORARY = "java.io.tmpdir";

    private static boolean loaded;

    private Libraries() {}

    /** Does nothing once it has succeeded, and otherwise throws {@link BackendException}. */
    static synchronized void load() {
        if (!loaded) {
            loadOpenCl();
            loadJocl();
            loaded = true;
        }
    }

    /** Fails quietly where JOCL would complain on standard output. Every macOS has the library. */
    @SuppressWarnings("restricted")
    private static void loadOpenCl() {
        String system = System.getProperty("os.name");
        try {
            if (!system.startsWith("Mac")) {
                SymbolLookup.libraryLookup(
                        system.startsWith("Windows") ? "OpenCL.dll" : "libOpenCL.so.1", Arena.global());
            }
        } catch (IllegalArgumentException e) {
            throw new BackendException("the OpenCL library cannot be loaded: " + CURE, e);
        }
    }

    /**
     * JOCL unpacks its library under a fixed name in the temporary folder, and runs any file that it finds there,
     * whoever wrote it and however much of it. So it is shown a private folder instead.
     */
    private static void loadJocl() {
        String shared = System.getProperty(TEMPORARY);
        try {
            File own = Files.createTempDirectory("chirpgate").toFile();
            System.setProperty(TEMPORARY, own.getPath());
            try {
                Class.forName(CL.class.getName());
            } finally {
                System.setProperty(TEMPORARY, shared);
                for (File file : Objects.requireNonNullElse(own.listFiles(), new File[0])) {
                    file.delete();
                }
                own.delete();
            }
        } catch (IOException | ClassNotFoundException | LinkageError e) {
            throw new BackendException(
                    "JOCL's library cannot be loaded: it needs x86-64 or Arm64, and -D" + TEMPORARY + " (now " + shared
                            + ") to name a folder where programs may be written and run",
                    e);
        }
    }
}
