package org.chirpgate.internal.radio.soapy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.stream.Stream;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.radio.SourceAddress;
import org.chirpgate.internal.radio.Tap;
import org.chirpgate.internal.radio.Tuning;
import org.chirpgate.internal.region.Region;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Receiving through the system's own SoapySDR. */
class SoapySourceTest {
    private static final String SLOW = "soapy://puppet?rate=250k&center=868.1M";

    @BeforeEach
    void reset() throws Exception {
        Puppet.reset();
    }

    @Test
    void everySettingReachesTheDriverAndItsSamplesTheQueue() throws IOException {
        try (Bench bench = new Bench(SLOW + "&serial=B2&gain=50&gain.VGA=7&antenna=HIGH&ppm=-12.5&bias_tee=on&channel=1"
                + "&bandwidth=3M&setting.offset_tune=true&setting.CALIBRATE=5&stream.buffers=9")) {
            Puppet.feed(new float[] {0.25f, -0.5f}, 0);
            ByteBuffer bytes = ByteBuffer.wrap(bench.tap.awaitBytes(8)).order(ByteOrder.LITTLE_ENDIAN);
            assertThat(new float[] {bytes.getFloat(), bytes.getFloat()}).containsExactly(0.25f, -0.5f);
            assertThat(Stream.of("serial", "rx.antenna", "biastee", "offset_tune", "rx.CALIBRATE", "rx.stream", "agc")
                            .map(Puppet::get))
                    .containsExactly("B2", "HIGH", "true", "true", "5", "channel 1 buffers=9", "false");
            assertThat(Stream.of("rx.rate", "rx.LNA", "rx.VGA", "rx.ppm", "rx.bandwidth")
                            .map(Puppet::number))
                    .containsExactly(250e3, 40.0, 7.0, -12.0, 3e6);
            assertThat(Puppet.number("rx.center"))
                    .as("the half ppm that the driver leaves")
                    .isCloseTo(868_100_434, within(1.0));
            assertThat(bench.queue.tuning()).isEqualTo(new Tuning(250e3, 868.1e6, SampleFormat.CF32));
        }
        Tap.await(() -> Puppet.number("closed") == 1);
        assertThat(Puppet.get("rx.active")).isEqualTo("false");
        assertThat(Puppet.get("tx.stream"))
                .as("the transmitter, which was not named")
                .isEmpty();
    }

    @Test
    void withNoOptionsItTakesARateThatTheRadioHasAndAGainThatHears() throws IOException {
        try (Bench bench = new Bench("soapy://puppet")) {
            bench.receive(1);
            assertThat(bench.queue.tuning()).isEqualTo(new Tuning(2.5e6, 868e6, SampleFormat.CF32));
            assertThat(Puppet.number("rx.LNA") + Puppet.number("rx.VGA")).isEqualTo(48);
            assertThat(Puppet.number("rx.bandwidth")).isEqualTo(2.5e6);
        }
    }

    @ParameterizedTest
    @CsvSource({"lime, US915-FSB2, 2e6", "lime, US915, 16e6", "rtlsdr, US915-FSB2, 2e6", "uhd, AS923, 4e6"})
    void aRegionIsEnoughToChooseABand(String driver, String name, double mostHz) {
        Region region = Region.named(name);
        Tuning tuning = SoapySource.choose(SourceAddress.parse("soapy://" + driver), region.channels());
        assertThat(tuning.rateHz()).isLessThanOrEqualTo(mostHz);
        assertThat(region.channels()).allMatch(channel -> channel.fitsIn(0.8 * tuning.rateHz(), tuning.centerHz()));
    }

    @Test
    void whatIsReadBackWinsOverWhatWasAskedFor() throws IOException {
        Puppet.put("rx.rate.stuck", 260e3);
        Puppet.put("rx.center.stuck", 868.11e6);
        try (Bench bench = new Bench(SLOW + "&gain=auto")) {
            bench.receive(1);
            assertThat(bench.queue.tuning()).isEqualTo(new Tuning(260e3, 868.11e6, SampleFormat.CF32));
            assertThat(Puppet.get("agc")).isEqualTo("true");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "antenna=LNAW | | | no antenna 'LNAW': it has LOW, HIGH",
                "antenna=HIGH | rx.antenna.stuck | LOW | stays on antenna 'LOW'",
                "gain=81 | | | gain 81 is outside the radio's range, 0 to 80 dB",
                "gain.IF=3 | | | no gain stage 'IF': it has LNA, VGA",
                "gain.LNA=41 | | | gain.LNA 41 is outside",
                "gain=auto | agc.stuck | false | no automatic gain",
                "gain=20 | agc.stuck | true | keeps its automatic gain",
                "setting.offset=1 | | | no setting 'offset': it has offset_tune, biastee, CALIBRATE",
                "bias_tee=on | tee key | none | no bias tee",
                "channel=2 | | | cannot receive on channel 2: its last is 1",
                "center=2.4G | | | cannot tune to 2400MHz: it takes 50M to 2000M",
                "rate=8M | | | cannot run at 8MS/s: it takes 250k to 1M, 2.5M, 6M",
                "rate=1M | rx.rate.stuck | 0 | does not tell its sample rate",
                "bandwidth=1M | | | cannot filter to 1MHz",
                "format=cs16 | | | no format 'CS16': it has CF32"
            })
    void whatTheRadioCannotDoEndsItWithTheCause(String option, String key, String value, String cause)
            throws IOException {
        if (key != null) {
            Puppet.put(key, value);
        }
        try (Bench bench = new Bench("soapy://puppet?" + option)) {
            assertThat(bench.refusal()).contains(cause);
            assertThat(Puppet.number("closed")).isOne();
        }
    }

    @Test
    void combinedChannelsAreSetUpAlikeAndInterleaved() throws IOException {
        Puppet.put("rx.channels", 4);
        try (Bench bench = combined("&channel=1&gain.VGA=7")) {
            Puppet.feed(new float[] {1, -1, 10, -10}, 0);
            float[] iq = new float[12];
            ByteBuffer.wrap(bench.tap.awaitBytes(48))
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asFloatBuffer()
                    .get(iq);
            assertThat(iq).containsExactly(1, -1, 2, -2, 3, -3, 10, -10, 20, -20, 30, -30);
            assertThat(bench.queue.tuning()).isEqualTo(new Tuning(250e3, 868.1e6, SampleFormat.CF32, 3));
            assertThat(bench.queue.counts().samples()).isEqualTo(2);
            assertThat(Puppet.get("rx.stream")).isEqualTo("channel 1 2 3 ");
            assertThat(Stream.of("rx.0.VGA", "rx.1.VGA", "rx.3.VGA", "rx.3.center")
                            .map(Puppet::number))
                    .containsExactly(0.0, 7.0, 7.0, 868.1e6);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "rx.channels | 1 | receives on 1 channel, and --combine takes 2 to 8: leave it out",
                "rx.channels | 9 | receives on 9 channels, and --combine takes 2 to 8",
                "rx.1.center.stuck | 869e6 | channel 1 does not take the rate and the centre of the first"
            })
    void channelsThatCannotBeCombinedEndTheRadio(String key, String value, String cause) throws IOException {
        Puppet.put(key, value);
        try (Bench bench = combined("")) {
            assertThat(bench.refusal()).contains(cause);
        }
    }

    private static Bench combined(String options) throws IOException {
        return new Bench(SourceAddress.parse(SLOW + options).combined(), null, Duration.ofMinutes(10));
    }

    @Test
    void aClockGivesEachGapItsLength() throws IOException {
        Puppet.put("clock", true);
        try (Bench bench = new Bench(SLOW)) {
            bench.receive(2);
            Puppet.failRead(SoapyStream.OVERFLOW);
            bench.sample += 12_345;
            bench.receive(1);
            bench.sample += 77;
            bench.receive(1);
            bench.sample += 1;
            bench.receive(1);
            assertThat(bench.queue.clock().read().arrived()).isEqualTo(5000 + 12_345 + 77);
            bench.sample = 0;
            bench.receive(1);
            assertThat(bench.tap.marks())
                    .containsExactly("12345 missing at 16000", "77 missing at 24000", "restart at 40000");
            assertThat(bench.queue.counts().lostSamples()).isEqualTo(12_345 + 77);
        }
    }

    @ParameterizedTest
    @CsvSource({"puppet, false", "rtlsdr, true"})
    void withoutATrueClockAnOverflowIsABreakWhoseLengthTheHostTells(String driver, boolean clock) throws IOException {
        Puppet.put("clock", clock);
        try (Bench bench = new Bench("soapy://" + driver + "?rate=250k&center=868.1M")) {
            bench.receive(1);
            bench.sample += 1000;
            bench.receive(1);
            Puppet.failRead(SoapyStream.OVERFLOW);
            bench.hostNanos.addAndGet(100_000_000);
            bench.receive(1);
            assertThat(bench.tap.marks()).containsExactly("restart at 16000");
            assertThat(bench.queue.counts().lostSamples()).isEqualTo(24_000);
            assertThat(Puppet.get("rx.stream").contains("bufflen=32768")).isEqualTo(clock);
        }
    }

    @Test
    void aRadioMayComeLateBeUnpluggedAndComeBack() throws IOException {
        Puppet.put("unplugged", true);
        try (Bench bench = new Bench(SLOW + "&antenna=HIGH")) {
            Tap.await(() -> bench.queue.problem().contains("not found"));
            Puppet.put("unplugged", false);
            bench.receive(1);
            Puppet.put("rx.channels", 0);
            Puppet.failRead(-2);
            Tap.await(() -> bench.queue.problem().contains("cannot receive; trying again"));
            Puppet.put("rx.antenna", "LOW");
            Puppet.put("rx.channels", 1);
            bench.receive(1);
            assertThat(bench.tap.marks()).containsExactly("restart at 8000");
            assertThat(bench.queue.problem()).isEmpty();
            assertThat(Puppet.get("rx.antenna")).isEqualTo("HIGH");
        }
    }

    @Test
    void aSilentRadioIsOpenedAgain() throws IOException {
        try (Bench bench = new Bench(SLOW, null, Duration.ofMillis(100))) {
            Tap.await(() -> Puppet.number("opened") > 1);
            assertThat(bench.queue.problem()).contains("sends nothing");
        }
    }

    @Test
    void whatADriverThrowsIsAFailureAndStaysText() throws IOException {
        Puppet.put("throws", "no \u001b[2J firmware");
        try (Bench bench = new Bench(SLOW)) {
            Tap.await(() -> !bench.queue.problem().isEmpty());
            assertThat(bench.queue.problem()).isEqualTo("hasHardwareTime failed: no \\u001b[2J firmware; trying again");
        }
    }

    @Test
    void aNewPlanRetunes() throws IOException {
        try (Bench bench = new Bench("soapy://puppet?rate=1M")) {
            bench.receive(1);
            Tuning next = new Tuning(1e6, 915e6, SampleFormat.CF32);
            bench.sources.tune(bench.queue, next);
            Tap.await(() -> Puppet.number("rx.starts") == 2);
            bench.receive(1);
            assertThat(Puppet.number("rx.center")).isEqualTo(915e6);
            assertThat(bench.queue.tuning()).isEqualTo(next);
            assertThat(bench.tap.marks()).containsExactly("restart at 8000");
        }
    }
}
