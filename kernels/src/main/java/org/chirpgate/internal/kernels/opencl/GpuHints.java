package org.chirpgate.internal.kernels.opencl;

import java.io.File;
import java.util.List;
import java.util.Map;

/** Tells from a few file names whether Linux could offer a GPU. Asking OpenCL loads every driver, and often LLVM. */
final class GpuHints {
    /** How the files in /dev begin through which drivers reach a GPU. WSL has dxg; the last ones are on Arm boards. */
    private static final List<String> NODES =
            List.of("dri", "nvidia", "kfd", "dxg", "nvhost", "nvgpu", "mali", "kgsl", "galcore", "pvr");

    private GpuHints() {}

    /** Returns whether there is both an OpenCL driver and a GPU's device file under a root folder. */
    static boolean found(File root, Map<String, String> environment) {
        boolean driver = environment.containsKey("OCL_ICD_VENDORS")
                || environment.containsKey("OCL_ICD_FILENAMES")
                || environment.containsKey("OPENCL_VENDOR_PATH")
                || !names(new File(root, "etc/OpenCL/vendors")).isEmpty();
        if (driver) {
            for (String name : names(new File(root, "dev"))) {
                for (String node : NODES) {
                    if (name.startsWith(node)) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    private static List<String> names(File folder) {
        String[] names = folder.list();
        return names == null ? List.of() : List.of(names);
    }
}
