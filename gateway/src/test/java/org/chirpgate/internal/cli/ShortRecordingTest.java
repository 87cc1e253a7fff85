package org.chirpgate.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShortRecordingTest {
    @TempDir
    static Path folder;

    private static Path second;

    @BeforeAll
    static void simulate() {
        second = folder.resolve("second.sigmf-meta");
        Run.of("simulate", second, "--channel 868.1M:125k --center 867.8M --rate 2M --sf 7 --count 1 --seconds 1")
                .succeeded();
    }

    @ParameterizedTest
    @CsvSource({
        "--channel 868.1M:125k, true",
        "--channel 868.1M:125k --backend vector, false",
        "--region EU868, false",
    })
    void autoTakesPlainLoopsWhereThereIsLittleToTransform(String flags, boolean plain) throws IOException {
        Run run = Run.of("decode", second, flags, "--json").succeeded();
        assertThat(run.packets()).hasSize(1);
        assertThat(run.err().contains("back end reference")).isEqualTo(plain);
    }
}
