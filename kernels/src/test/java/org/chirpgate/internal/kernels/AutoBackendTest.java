package org.chirpgate.internal.kernels;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chirpgate.internal.kernels.cpu.CpuBackend;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.Logger;
import org.slf4j.helpers.MessageFormatter;

class AutoBackendTest {
    private static final long CPU_MILLIS = 100;

    @TempDir
    Path folder;

    private final FakeBackend fake = new FakeBackend("fake", "gpu A", "gpu B");
    private final List<String> timed = new ArrayList<>();
    private final List<String> said = new ArrayList<>();
    private BankPlan bank = bank(250e3, Encoding.S16, 0, 7);
    private int threads = 1;

    private static BankPlan bank(double rateHz, Encoding encoding, double offsetHz, Integer... sfs) {
        return new BankPlan(rateHz, encoding, List.of(new ChannelPlan(offsetHz, 125e3, List.of(sfs), false)));
    }

    /** Starts afresh but for the cache, with devices that take so long, and returns what was opened. */
    private String pick(long... millis) {
        timed.clear();
        said.clear();
        Logger log = (Logger) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Logger.class}, (proxy, method, args) -> {
                    said.add(MessageFormatter.basicArrayFormat(
                            (String) args[0], Arrays.copyOfRange(args, 1, args.length)));
                    return null;
                });
        AutoBackend auto = new AutoBackend(
                Placement.of(CpuBackend.VECTOR, List.of()),
                List.of(Placement.of(fake, List.of(0)), Placement.of(fake, List.of(1))),
                placement -> {
                    timed.add(placement.label());
                    int index = placement.devices().getFirst().index();
                    if (placement.backend() == fake && fake.broken.contains(index)) {
                        throw new BackendException("it is on fire");
                    }
                    return 1_000_000 * (placement.backend() == fake ? millis[index] : CPU_MILLIS);
                },
                new TimingCache(folder.resolve("timings")),
                log);
        try (Workers workers = new Workers(threads);
                FrontEnd opened = auto.open(List.of(bank), workers)) {
            return opened.description();
        }
    }

    @ParameterizedTest
    @CsvSource({"200, 300, vector", "81, 99, vector", "79, 99, fake [0]", "50, 10, fake [1]"})
    void aDeviceIsTakenOnlyWhereItClearlyWins(long first, long second, String picked) {
        assertThat(pick(first, second)).startsWith(picked);
    }

    @Test
    void itSaysWhatItPickedAndWhy() {
        pick(30, 200);
        assertThat(said)
                .endsWith(
                        "a second of air takes 30.0 ms with fake on 0 (gpu A); 100.0 ms with vector; 200.0 ms with fake on 1 (gpu B)",
                        "auto picks fake on 0 (gpu A), the fastest that works");
        threads = 2;
        pick(90, 200);
        assertThat(said).endsWith("auto picks vector, as no device that works saves 20 % of its time");
    }

    @Test
    void theNextStartTimesNothing() {
        pick(50, 10);
        assertThat(timed).hasSize(3);
        assertThat(pick(1, 500)).isEqualTo("fake [1]");
        assertThat(timed).isEmpty();
        assertThat(said.getFirst()).contains("10.0 ms with fake on 1 (gpu B), remembered");
    }

    @Test
    void anotherPlanOrThreadCountOrDriverIsTimedAgain() {
        pick(50, 10);
        for (Runnable change : List.<Runnable>of(
                () -> threads = 2,
                () -> bank = bank(1e6, Encoding.S16, 0, 7),
                () -> bank = bank(1e6, Encoding.U8, 0, 7),
                () -> bank = bank(1e6, Encoding.U8, 0, 7, 8))) {
            change.run();
            pick(50, 10);
            assertThat(timed).hasSize(3);
        }
        bank = bank(1e6, Encoding.U8, 100e3, 7, 8);
        fake.driver = "driver 2";
        assertThat(pick(500, 500)).startsWith("vector");
        assertThat(timed).hasSize(2).doesNotContain("vector");
    }

    @Test
    void aDeviceThatFailsIsLeftOutAndTriedAgainNextTime() {
        fake.broken.add(1);
        assertThat(pick(50, 10)).isEqualTo("fake [0]");
        assertThat(said).contains("it is on fire; going on without fake on 1 (gpu B)");
        fake.broken.clear();
        assertThat(pick(50, 10)).isEqualTo("fake [1]");
        assertThat(timed).containsExactly("fake on 1 (gpu B)");
    }

    @Test
    void aRememberedWinnerThatFailsGivesWayToTheNext() {
        pick(50, 10);
        fake.broken.add(1);
        assertThat(pick()).isEqualTo("fake [0]");
        fake.broken.add(0);
        assertThat(pick()).startsWith("vector");
    }

    @Test
    void theCpuIsNotTimedWithoutARivalThatWorks() {
        fake.broken.addAll(List.of(0, 1));
        assertThat(pick()).startsWith("vector");
        assertThat(timed).doesNotContain("vector");
    }
}
