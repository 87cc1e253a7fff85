package org.chirpgate.internal.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.chirpgate.internal.kernels.device.DeviceThread;
import org.chirpgate.internal.kernels.opencl.OpenClBackend;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the kernels in another JVM, since a process chooses its OpenCL drivers once. Oclgrind simulates the least that a
 * GPU promises, and writes each race and bad access to its log.
 */
class OpenClDriversTest {
    private static final Path OCLGRIND = Path.of("/usr/lib/oclgrind/liboclgrind-rt-icd.so");
    private static final Path POCL = Path.of("/etc/OpenCL/vendors/pocl.icd");
    private static final String SOURCES = "org/chirpgate/internal/kernels/opencl/";

    /** A simulator on a busy machine is far slower than any device. */
    private static final int LIMIT_MINUTES = 8;

    @TempDir
    Path folder;

    @Test
    void oclgrindFindsNoRaceOrBadAccess() throws Exception {
        assertThat(simulate("all", 256)).matches(".*Oclgrind.* agrees: .*work-groups of 256\n");
        assertThat(folder.resolve("log")).isEmptyFile();
    }

    @Test
    void oclgrindFindsAMissingBarrierAndAnOverrun() throws Exception {
        edit("common.cl", "int run) {\n    SYNC();", "int run) {");
        edit("search.cl", "float shared[LANES];", "float shared[LANES - 1];");
        simulate("one", 256);
        assertThat(folder.resolve("log")).content().contains("data race at local memory", "Invalid write of size 4");
    }

    @Test
    void smallerWorkGroupsShareTheLanesOut() throws Exception {
        assertThat(simulate("one", 96)).matches(".* agrees: .*work-groups of 64\n");
        assertThat(folder.resolve("log")).isEmptyFile();
    }

    @Test
    void twoDevicesShareTheChannels() throws Exception {
        assumeTrue(Files.exists(POCL), "PoCL is not installed");
        Files.copy(POCL, folder.resolve("pocl.icd"));
        assertThat(run("all", Map.of("POCL_DEVICES", "pthread pthread"))).matches("opencl \\(.+, .+\\) agrees: .*\n");
    }

    @Test
    void aCompilerErrorGetsOneLine() throws Exception {
        edit("search.cl", "KERNEL measure(", "KERNEL measure((");
        assertThat(simulate("one", 256)).matches("OpenCL device .* could not compile the kernels .*error.*vector\n");
    }

    @Test
    void aMissingDriverGetsOneLineAndNoNoise() throws Exception {
        assertThat(run("one", Map.of())).matches("(there is no OpenCL|the OpenCL library).*install.*\n");
        assertThat(folder.resolve("err")).content().matches("(Picked up .*\n)*");
    }

    @Test
    void aBrokenLibraryGetsOneLineAndNoNoise() throws Exception {
        Files.createFile(folder.resolve("libOpenCL.so"));
        Files.createFile(folder.resolve("libOpenCL.so.1"));
        assertThat(run("one", Map.of("LD_LIBRARY_PATH", folder.toString())))
                .matches("the OpenCL library cannot be loaded: install.*\n");
        assertThat(folder.resolve("err")).content().matches("(Picked up .*\n)*");
    }

    /** Puts a changed source first on the other JVM's class path. */
    private void edit(String name, String from, String to) throws IOException {
        try (InputStream in = OpenClBackend.class.getResourceAsStream(name)) {
            String source = new String(in.readAllBytes(), StandardCharsets.UTF_8);
            assertThat(source).contains(from);
            Files.writeString(Files.createDirectories(folder.resolve(SOURCES)).resolve(name), source.replace(from, to));
        }
    }

    private String simulate(String scope, int group) throws Exception {
        assumeTrue(Files.exists(OCLGRIND), "Oclgrind is not installed");
        Files.writeString(folder.resolve("oclgrind.icd"), OCLGRIND + "\n");
        return run(
                scope,
                Map.of(
                        "OCLGRIND_DATA_RACES", "1",
                        "OCLGRIND_UNIFORM_WRITES", "1",
                        "OCLGRIND_CHECK_API", "1",
                        "OCLGRIND_MAX_WGSIZE", Integer.toString(group),
                        "OCLGRIND_LOCAL_MEM_SIZE", "32768",
                        "OCLGRIND_LOG", folder.resolve("log").toString()));
    }

    /** Returns what {@link Run} prints with the drivers that the folder lists. */
    private String run(String scope, Map<String, String> environment) throws Exception {
        ProcessBuilder builder = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--enable-native-access=ALL-UNNAMED",
                        "-XX:TieredStopAtLevel=1",
                        "-D" + DeviceThread.LIMIT_PROPERTY + "=" + TimeUnit.MINUTES.toSeconds(LIMIT_MINUTES),
                        "-cp",
                        folder + File.pathSeparator + System.getProperty("java.class.path"),
                        Run.class.getName(),
                        scope)
                .redirectOutput(folder.resolve("out").toFile())
                .redirectError(folder.resolve("err").toFile());
        assumeTrue(System.getProperty("os.name").equals("Linux"), "only Linux lets a process choose its drivers");
        builder.environment().remove("OCL_ICD_FILENAMES");
        builder.environment().put("OCL_ICD_VENDORS", folder.toString());
        builder.environment().putAll(environment);
        Process process = builder.start();
        try {
            assertThat(process.waitFor(LIMIT_MINUTES, TimeUnit.MINUTES)).isTrue();
            assertThat(process.exitValue())
                    .as(Files.readString(folder.resolve("err")))
                    .isZero();
            return Files.readString(folder.resolve("out"));
        } finally {
            process.destroyForcibly();
        }
    }

    /** Compares all devices together with {@code reference} on a few blocks, and prints one line. */
    static final class Run {
        public static void main(String[] arguments) {
            try (Workers workers = new Workers(1)) {
                List<Backend.Device> devices = new OpenClBackend().devices();
                List<BankPlan> banks = List.of(bank(125e3, Encoding.F32, 5));
                if (arguments[0].equals("all")) {
                    // Whole and split FFTs of both kinds, and every encoding.
                    banks = List.of(
                            bank(2e6, Encoding.U8, 5),
                            bank(1.5e6, Encoding.S16, 7),
                            bank(130e3, Encoding.F32, 6, 9),
                            bank(125e3, Encoding.S8, 12));
                }
                FrontEnd frontEnd = new OpenClBackend().open(devices, banks, workers);
                try (Comparison run = new Comparison(frontEnd, banks, workers)) {
                    run.ingest(1, 1, 2, 10);
                }
                System.out.println(frontEnd.description() + " agrees: "
                        + devices.getFirst().details());
            } catch (BackendException e) {
                System.out.println(e.getMessage());
            }
        }

        private static BankPlan bank(double rateHz, Encoding encoding, Integer... sfs) {
            return new BankPlan(rateHz, encoding, List.of(new ChannelPlan(0, 125e3, List.of(sfs), false)));
        }
    }
}
