package org.chirpgate.internal.kernels.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GpuHintsTest {
    @ParameterizedTest
    @CsvSource({
        "etc/OpenCL/vendors/nvidia.icd dev/nvidia0, HOME, true",
        "etc/OpenCL/vendors/intel.icd dev/dri/renderD128, HOME, true",
        "dev/dxg, OCL_ICD_VENDORS, true",
        "etc/OpenCL/vendors/pocl.icd dev/null, HOME, false",
        "etc/OpenCL/vendors dev/dri/renderD128, HOME, false",
        "usr, OCL_ICD_VENDORS, false"
    })
    void needsADriverAndADeviceFile(String paths, String variable, boolean expected, @TempDir Path root)
            throws IOException {
        for (String path : paths.split(" ")) {
            Files.createDirectories(root.resolve(path));
        }
        assertThat(GpuHints.found(root.toFile(), Map.of(variable, "set"))).isEqualTo(expected);
    }
}
