package org.chirpgate.internal.bench.speed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.chirpgate.internal.bench.report.Estimate;
import org.chirpgate.internal.kernels.cpu.Arithmetic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The benchmarks do the work that they claim, and notice when it is wrong. Nothing here is timed. */
class BenchmarksTest {
    @ParameterizedTest
    @CsvSource({"vector, 5", "vector, 12", "reference, 7"})
    void transformsReadTheSymbols(String backend, int sf) {
        Arithmetic vector = Arithmetic.vector();
        Symbols symbols = Symbols.random(sf, 0);
        OwnTransform transform = new OwnTransform(backend.equals("vector") ? vector : Arithmetic.reference(), symbols);
        assertThat(transform.demodulate()).isEqualTo(symbols.shifts());
    }

    @ParameterizedTest
    @CsvSource({"7, 16", "9, 1"})
    void fftwReadsTheSameSymbols(int sf, int batch) {
        assumeTrue(Fftw.version().isPresent(), "FFTW (libfftw3-single3) is not installed");
        Arithmetic.vector();
        Symbols symbols = Symbols.random(sf, 0);
        assertThat(new FftwTransform(symbols, batch).demodulate()).isEqualTo(symbols.shifts());
    }

    @Test
    void aChangeInTheMachinesSpeedLeavesThePairedRatioSharp() {
        Estimate ratio = TransformResults.pairedRatio(new double[] {3, 30, 12}, new double[] {2, 20, 8});
        assertThat(new double[] {ratio.low(), ratio.value(), ratio.high()})
                .containsOnly(new double[] {1.5}, within(1e-9));
    }

    @Test
    void oneWrongSymbolStopsATransformBenchmark() {
        Symbols symbols = Symbols.random(7, 1);
        int[] read = symbols.shifts().clone();
        read[read.length - 1]++;
        assertThatIllegalStateException().isThrownBy(() -> symbols.check(read));
    }

    @Test
    void ingestFailsUnlessEveryPreambleIsFound() {
        IngestBenchmark benchmark = new IngestBenchmark();
        benchmark.backend = "vector";
        benchmark.sf = "5-12";
        benchmark.blocks = 32;
        benchmark.threads = 1;
        benchmark.prepare();
        for (int block = 0; block < IngestBenchmark.LOOP_BLOCKS; block += benchmark.blocks) {
            benchmark.ingest();
        }
        Arrays.fill(benchmark.loop, (byte) 0);
        benchmark.ingest();
        assertThatIllegalStateException().isThrownBy(benchmark::finish).withMessageContaining("missed");
    }

    @Test
    void aTrialCountsOnlyThePacketsThatWereSent(@TempDir Path folder) throws IOException, InterruptedException {
        Path file = Files.createFile(folder.resolve("a scene"));
        Scene.EU868.render(file, 1);

        Trial.Result right = TrialProcess.runAll(
                        List.of(new Trial(Scene.EU868, file.toString(), 1, "vector", 1, 1, false, 0, 0)))
                .getFirst()
                .result();
        assertThat(right.sent()).isEqualTo(2 * Scene.EU868.frames(1).size());
        assertThat(right.received()).isBetween(right.sent() * 95 / 100, right.sent());
        assertThat(right.falsePackets()).isZero();
        assertThat(right.hostCpuSeconds()).isPositive();
        assertThat(right.airSeconds()).isEqualTo(Scene.EU868.seconds());

        Trial.Result wrong =
                new TrialRun(new Trial(Scene.EU868, file.toString(), 2, "vector", 1, 1, false, 0, 0)).measure(() -> {});
        assertThat(wrong.received()).isZero();
        assertThat(wrong.falsePackets()).isEqualTo(right.received());
    }
}
