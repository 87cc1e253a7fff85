package org.chirpgate.internal.kernels.opencl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.chirpgate.internal.kernels.device.Kernel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Asks a real GPU compiler, which needs no GPU: Debian's clang, with AMD's built-in functions. Scratch memory is where a
 * work-item's values go that do not fit its registers, and it is as slow as global memory.
 */
class AmdCompileTest {
    /** Debian 12's device libraries are bitcode of this version. */
    private static final Path CLANG = Path.of("/usr/bin/clang-15");

    private static final Path LIBRARIES =
            Path.of("/usr/lib", System.getProperty("os.arch").replace("amd64", "x86_64") + "-linux-gnu/amdgcn/bitcode");

    private static final Pattern SCRATCH = Pattern.compile("\\.private_segment_fixed_size: +(\\d+)");

    /** What the compiler said, and each kernel's bytes of scratch memory. */
    private record Compiled(String messages, List<Integer> scratchBytes) {}

    @TempDir
    Path folder;

    /** Vega, with wavefronts of 64, and RDNA 2, with wavefronts of 32. */
    @ParameterizedTest
    @ValueSource(strings = {"gfx906", "gfx1030"})
    void theKernelsAreOpenCl12AndNeedNoScratchMemory(String gpu) throws Exception {
        Compiled compiled = compile(KernelSource.text(), gpu);
        assertThat(compiled.messages()).isEmpty();
        assertThat(compiled.scratchBytes()).hasSize(Kernel.values().length).containsOnly(0);
    }

    @Test
    void aLoopOverRegistersThatIsNotUnrolledShowsAsScratchMemory() throws Exception {
        String source = KernelSource.text().replace("UNROLL_POINTS UNROLL", "UNROLL_POINTS _Pragma(\"nounroll\")");
        assertThat(compile(source, "gfx906").scratchBytes()).anyMatch(bytes -> bytes > 0);
    }

    @Test
    void aVariadicMacroIsRefused() throws Exception {
        Compiled compiled = compile("#define ALL(...) __VA_ARGS__\n" + KernelSource.text(), "gfx906");
        assertThat(compiled.messages()).contains("error: variadic macros");
    }

    private Compiled compile(String source, String gpu) throws IOException, InterruptedException {
        assumeTrue(Files.exists(CLANG) && Files.exists(LIBRARIES), "clang-15 or rocm-device-libs is not installed");
        Path assembly = folder.resolve("kernels.s");
        Process clang = new ProcessBuilder(
                        CLANG.toString(),
                        "-cl-std=CL1.2",
                        "-pedantic-errors",
                        "-Wall",
                        "--target=amdgcn-amd-amdhsa",
                        "-mcpu=" + gpu,
                        "--rocm-device-lib-path=" + LIBRARIES,
                        "-DGROUP=" + Kernel.LANES,
                        "-O3",
                        "-S",
                        "-o" + assembly,
                        Files.writeString(folder.resolve("kernels.cl"), source).toString())
                .redirectErrorStream(true)
                .start();
        String messages = new String(clang.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        String text = clang.waitFor() == 0 ? Files.readString(assembly) : "";
        return new Compiled(
                messages,
                SCRATCH.matcher(text)
                        .results()
                        .map(size -> Integer.valueOf(size.group(1)))
                        .toList());
    }
}
