package org.chirpgate.internal.receive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.chirpgate.Channel;
import org.chirpgate.Radio;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.kernels.Backend;
import org.chirpgate.internal.kernels.BackendChoice;
import org.chirpgate.internal.kernels.Backends;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Placement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpeedTrialTest {
    private static final List<Channel> CHANNELS = List.of(Channel.of(0, 125e3).withSpreadingFactors(7, 7));

    private long nanos;
    private int laps;

    /** The last of the times repeats. */
    @ParameterizedTest
    @CsvSource({
        "steady, 100, 100, 11",
        "a slow first lap, 9000 200, 200, 2",
        "a late step, 300 300 300 100, 100, 14",
        "small gains, 600 590 580 1, 580, 3",
        "steps for ever, 990 880 780 690 610 540 1, 540, 6",
        "a disturbance, 400 100 900 100, 100, 4"
    })
    void lapsGoOnUntilTheyStopGettingFaster(String what, String times, long bestMillis, int expectedLaps) {
        List<Long> millis = Stream.of(times.split(" ")).map(Long::valueOf).toList();
        long best = SpeedTrial.fastest(
                () -> nanos += 1_000_000 * millis.get(Math.min(laps++, millis.size() - 1)), () -> nanos);
        assertThat(best).isEqualTo(1_000_000 * bestMillis);
        assertThat(laps).isEqualTo(expectedLaps);
    }

    @Test
    void theRealPlanIsTimedByItsSecondsOfAir() {
        List<Double> ratesHz = new ArrayList<>();
        Backend spy = (Backend) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Backend.class}, (proxy, method, args) -> {
                    if (method.getName().equals("open")) {
                        ((List<?>) args[1]).forEach(bank -> ratesHz.add(((BankPlan) bank).rateHz()));
                    }
                    return method.invoke(Backends.cpu(), args);
                });
        List<Radio> radios = List.of(
                new Radio(500e3, 0, SampleFormat.CU8, CHANNELS), new Radio(300e3, 0, SampleFormat.CF32, CHANNELS));
        long perSecond = SpeedTrial.nanosPerSecond(
                radios.stream().map(RadioDescription::of).toList(),
                Placement.of(spy, List.of()),
                1,
                () -> nanos += 1_000_000_000);
        assertThat(ratesHz).containsOnly(500e3, 300e3);
        assertThat(perSecond).as("a second for 2.097 s of air").isCloseTo(476_800_000, withinPercentage(0.1));
    }

    /** Where there is OpenCL, auto would refuse this device before it timed anything. */
    @Test
    void theWarmUpsStandInPlanNeverReachesAuto() {
        List<Radio> radios = List.of(new Radio(2e6, 0, SampleFormat.CU8, CHANNELS));
        assertThatCode(() -> WarmUp.run(
                        radios.stream().map(RadioDescription::of).toList(), new BackendChoice("auto", List.of(63)), 1))
                .doesNotThrowAnyException();
    }
}
