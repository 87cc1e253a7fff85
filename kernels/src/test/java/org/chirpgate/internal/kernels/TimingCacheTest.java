package org.chirpgate.internal.kernels;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TimingCacheTest {
    private Path file;
    private TimingCache cache;

    @BeforeEach
    void start(@TempDir Path folder) {
        file = folder.resolve("new/timings");
        cache = new TimingCache(file);
    }

    @Test
    void theOldestEntryMakesRoom() {
        for (int i = 0; i <= TimingCache.MAX_ENTRIES; i++) {
            cache.put("plan " + i, 100_000_000_000_000_000L + i);
        }
        assertThat(cache.get("plan 0")).isEmpty();
        assertThat(cache.get("plan 1")).hasValue(100_000_000_000_000_001L);
        assertThat(cache.get("plan " + TimingCache.MAX_ENTRIES)).isPresent();
        assertThat(file.getParent().toFile().list()).containsExactly("timings");
    }

    @Test
    void aFileThatIsCutAnywhereGivesTheTrueTimeOrNone() throws IOException {
        cache.put("a", 123_456);
        cache.put("b", 654_321);
        byte[] whole = Files.readAllBytes(file);
        for (int length = 0; length < whole.length; length++) {
            Files.write(file, Arrays.copyOf(whole, length));
            assertThat(cache.get("a")).isIn(OptionalLong.empty(), OptionalLong.of(123_456));
            assertThat(cache.get("b")).isEmpty();
        }
    }

    @Test
    void anotherVersionsFileAndRubbishAreReplaced() throws IOException {
        cache.put("a", 5);
        byte[] rubbish = new byte[1 << 20];
        new Random(1).nextBytes(rubbish);
        for (byte[] content : new byte[][] {
            Files.readString(file).replace("timings 1", "timings 2").getBytes(), rubbish
        }) {
            Files.write(file, content);
            assertThat(cache.get("a")).isEmpty();
            cache.put("a", 6);
            assertThat(cache.get("a")).hasValue(6);
        }
    }

    @Test
    void aPlaceThatCannotBeWrittenIsNoError() throws IOException {
        Files.createFile(Files.createDirectories(file).resolve("other"));
        for (Path place : new Path[] {null, file, file.resolve("other/timings")}) {
            new TimingCache(place).put("a", 5);
            assertThat(new TimingCache(place).get("a")).isEmpty();
        }
        assertThat(file.getParent().toFile().list()).containsExactly("timings");
    }

    @Test
    void itLiesInTheUsersCacheFolder() {
        assertThat(TimingCache.locate(Map.of("XDG_CACHE_HOME", "/x", "HOME", "/h"), "/u"))
                .isEqualTo(Path.of("/x/chirpgate/timings"));
        assertThat(TimingCache.locate(Map.of("XDG_CACHE_HOME", "x", "HOME", "/h"), "/u"))
                .isEqualTo(Path.of("/h/.cache/chirpgate/timings"));
        assertThat(TimingCache.locate(Map.of(), "/u")).isEqualTo(Path.of("/u/.cache/chirpgate/timings"));
        assertThat(TimingCache.locate(Map.of(), "?")).isNull();
    }
}
