package org.chirpgate.internal.kernels.cpu;

import org.chirpgate.internal.kernels.BackendException;

/**
 * Makes the Vector API available. Libraries' users add its module with a flag. The launcher instead lets this class
 * load it, since the flag prints a warning on every start and keeps the JVM from using its cache of linked classes.
 */
final class VectorModule {
    private static final String NAME = "jdk.incubator.vector";
    private static final boolean AVAILABLE =
            (ModuleLayer.boot().findModule(NAME).isPresent() || load()) && Lanes.wideEnough();

    private VectorModule() {}

    static boolean available() {
        return AVAILABLE;
    }

    static void require() {
        if (!AVAILABLE) {
            throw new BackendException(
                    "the vector back end needs the Vector API and 128-bit vectors: start Java with --add-modules "
                            + NAME);
        }
    }

    private static boolean load() {
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, NAME);
            return true;
        } catch (ReflectiveOperationException e) {
            return false;
        }
    }
}
