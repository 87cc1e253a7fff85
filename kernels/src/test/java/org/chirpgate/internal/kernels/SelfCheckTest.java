package org.chirpgate.internal.kernels;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.InputStream;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.chirpgate.internal.kernels.cpu.CpuBackend;
import org.chirpgate.internal.kernels.cpu.SampleRing;
import org.chirpgate.internal.kernels.opencl.OpenClBackend;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SelfCheckTest {
    private static final List<Integer> SFS = List.of(7, 8, 9, 10, 11, 12);
    private static final BankPlan EIGHT = bank(2e6, 8, SFS);

    private static BankPlan bank(double rateHz, int channels, List<Integer> sfs) {
        return new BankPlan(
                rateHz,
                Encoding.S16,
                IntStream.range(0, channels)
                        .mapToObj(i -> new ChannelPlan((i - (channels - 1) / 2.0) * 200e3, 125e3, sfs, false))
                        .toList());
    }

    /** The vector back end, with one method that silently does nothing, and damage to its last channel's results. */
    private record Faulty(String broken, Consumer<ChannelBatch> damage) implements Backend {
        @Override
        public String name() {
            return "faulty";
        }

        @Override
        public List<Device> devices() {
            return List.of(new Device(0, "faulty", true, ""));
        }

        @Override
        public FrontEnd open(List<Device> devices, List<BankPlan> banks, Workers workers) {
            FrontEnd real = CpuBackend.VECTOR.open(devices, banks, workers);
            return (FrontEnd) Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {FrontEnd.class}, (proxy, method, args) -> {
                        if (method.isDefault()) {
                            return InvocationHandler.invokeDefault(proxy, method, args);
                        }
                        Object result = method.getName().equals(broken) ? null : method.invoke(real, args);
                        if (method.getName().equals("collect")
                                && args[0] instanceof Batch batch
                                && args[1].equals(batch.channels() - 1)) {
                            damage.accept(batch.channel(batch.channels() - 1));
                        }
                        return result;
                    });
        }
    }

    private static void open(Backend backend, BankPlan bank) {
        try (Workers workers = new Workers(1)) {
            Backends.open(backend, List.of(bank), workers).close();
        }
    }

    private static void assertCaught(Faulty backend, String where) {
        assertThatThrownBy(() -> open(backend, EIGHT))
                .isInstanceOf(BackendException.class)
                .hasMessageContainingAll("disagrees with the reference", where);
    }

    @Test
    void aSoundBackEndPasses() {
        open(new Faulty("nothing", channel -> {}), EIGHT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"submit", "collect"})
    void aStepThatDoesNothingIsCaught(String method) {
        assertCaught(new Faulty(method, channel -> {}), "");
    }

    @Test
    void aWrongPowerAndLostPeaksOnTheLastChannelAreCaught() {
        assertCaught(new Faulty("nothing", channel -> channel.powers()[0] *= 1.01f), "channel power");
        assertCaught(new Faulty("nothing", channel -> channel.peaks().forEach(Peaks::clear)), "search");
    }

    /** A channel that is one bin off has the same power. */
    @Test
    void wrongSamplesOfTheRightPowerAreCaught() {
        BankPlan shifted = new BankPlan(
                250e3, Encoding.S16, List.of(new ChannelPlan(125e3 / BankPlan.BLOCK_CHIPS, 125e3, List.of(7), false)));
        try (Workers workers = new Workers(1);
                Comparison comparison = new Comparison(
                        CpuBackend.VECTOR.open(List.of(), List.of(shifted), workers),
                        List.of(bank(250e3, 1, List.of(7))),
                        workers)) {
            assertThatThrownBy(() -> comparison.ingest(1)).hasMessageContaining("channel sample");
        }
    }

    @Test
    void aLargePlanGetsAPreambleAtEverySpreadingFactor() {
        List<BankPlan> banks = List.of(bank(16e6, 64, SFS));
        int blocks = Comparison.selfCheckBlocks(banks.getFirst());
        Batch batch = new Batch(banks, SampleRing.allOf(banks));
        float[] best = new float[SFS.size()];
        try (Workers workers = new Workers(1);
                FrontEnd frontEnd = CpuBackend.VECTOR.open(List.of(), banks, workers)) {
            int step = banks.getFirst().maxBlocks();
            for (int first = 0; first < blocks; first += step) {
                new CheckSignal(banks.getFirst()).fill(batch.segment(0), first, Math.min(step, blocks - first));
                frontEnd.run(batch, workers);
                for (int i = 0; i < 64 * best.length; i++) {
                    Peaks peaks = batch.channel(i / best.length).peaks().get(i % best.length);
                    for (int peak = 0; peak < peaks.size(); peak++) {
                        best[i % best.length] = Math.max(best[i % best.length], peaks.score(peak));
                    }
                }
            }
        }
        for (float score : best) {
            assertThat(score).isGreaterThan(4 * Search.VOTE_CAP);
        }
    }

    @Test
    void theSignalIsBoundedAndOutlastsABatch() {
        BankPlan fastest = bank(128e6, 1, SFS);
        assertThat((long) Comparison.selfCheckBlocks(fastest) * fastest.blockSamples())
                .isLessThanOrEqualTo(5_000_000);
        BankPlan brief = bank(250e3, 1, List.of(5));
        assertThat(Comparison.selfCheckBlocks(brief)).isGreaterThan(brief.maxBlocks());
    }

    /** Only a block that is larger than a tile has this twiddle. The edited source goes first on another JVM's path. */
    @Test
    void aWrongTwiddleThatOnlyTheRealPlanUsesIsCaught(@TempDir Path folder) throws Exception {
        try {
            new OpenClBackend().devices();
        } catch (BackendException e) {
            abort(e.getMessage());
        }
        String source = "org/chirpgate/internal/kernels/opencl/channelize.cl";
        try (InputStream in = OpenClBackend.class.getResourceAsStream("/" + source)) {
            String right = new String(in.readAllBytes(), UTF_8);
            assertThat(right).containsOnlyOnce("twiddle = turn(-");
            Files.createDirectories(folder.resolve(source).getParent());
            Files.writeString(folder.resolve(source), right.replace("twiddle = turn(-", "twiddle = turn(+"));
        }
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--enable-native-access=ALL-UNNAMED",
                        "-cp",
                        folder + File.pathSeparator + System.getProperty("java.class.path"),
                        TwoRates.class.getName())
                .redirectOutput(folder.resolve("out").toFile())
                .redirectError(folder.resolve("err").toFile())
                .start();
        try {
            assertThat(process.waitFor(8, TimeUnit.MINUTES)).isTrue();
        } finally {
            process.destroyForcibly();
        }
        assertThat(folder.resolve("out"))
                .as(Files.readString(folder.resolve("err")))
                .content()
                .matches("250000 passes\n2000000 opencl .* disagrees with the reference back end .*\n");
    }

    /** Opens OpenCL at a rate whose block is one tile, and at one whose block is not. */
    static final class TwoRates {
        public static void main(String[] arguments) {
            for (int rateHz : new int[] {250_000, 2_000_000}) {
                try {
                    open(new OpenClBackend(), bank(rateHz, 1, List.of(7)));
                    System.out.println(rateHz + " passes");
                } catch (BackendException e) {
                    System.out.println(rateHz + " " + e.getMessage());
                }
            }
        }
    }
}
