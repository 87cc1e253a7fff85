package org.chirpgate.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.chirpgate.Channel;
import org.chirpgate.internal.live.RadioSetup;
import org.chirpgate.internal.region.Region;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Files as people write them at first. */
class TypedSettingsTest {
    private static final String DONGLE = "rtl_tcp://127.0.0.1";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "center = 868.3 | line 1: center: '868.3' would be in hertz: did you mean 868.3M?",
                "rate = 2.4 | did you mean 2.4M?",
                "channels = [868.1, 868.3] | did you mean 868.1M?",
                "channel = 1 | did you mean 'channels'?",
                "gain = 30 | rtl_tcp://HOST:PORT?gain=30",
                "{\"SX1301_conf\": {\"radio_0\": {\"freq\": 867.5}, \"chan_multiSF_0\": {\"enable\": true}}} | did you mean 867500000?"
            })
    void aSlipGetsItsCure(String text, String cure) {
        assertThatIllegalArgumentException().isThrownBy(() -> channels(text)).withMessageContaining(cure);
    }

    static List<String> regions() {
        return Region.LORAWAN;
    }

    @ParameterizedTest
    @MethodSource("regions")
    void oneRtlSdrHearsARegionOrEachChoiceThatItsRefusalNames(String name) throws IOException {
        List<String> choices = List.of(name);
        try {
            channels("region = '" + name + "'");
        } catch (IllegalArgumentException refusal) {
            choices = Pattern.compile("[A-Z]{2}\\d{3}-\\w+")
                    .matcher(refusal.getMessage())
                    .results()
                    .map(MatchResult::group)
                    .toList();
        }
        assertThat(choices).isNotEmpty();
        for (String choice : choices) {
            assertThat(channels("region = '" + choice + "'"))
                    .isEqualTo(Region.named(choice).channels())
                    .containsAnyElementsOf(Region.named(name).channels());
        }
    }

    @Test
    void bothPolaritiesKeepTheNumbersOfTheNormalChannels() throws IOException {
        List<Channel> plan = Region.named("EU868").channels();
        List<Channel> both = channels("region = 'EU868'\nboth_polarities = true");
        assertThat(both.subList(0, plan.size())).isEqualTo(plan);
        assertThat(both.subList(plan.size(), both.size())).hasSameSizeAs(plan).allMatch(Channel::inverted);
    }

    @Test
    void aListOfConcentratorsGivesTheChannelsOfAllAndALocalFileChangesTheFirst() throws IOException {
        String chip = "{'radio_0': {'freq': %d}, 'chan_multiSF_0': {'enable': true, 'if': 100000}}";
        String text = ("{'SX1301_conf': [" + chip + ", " + chip + "]}")
                .formatted(868_000_000, 867_000_000)
                .replace('\'', '"');
        assertThat(channels(text)).map(Channel::freqHz).containsExactly(868_100_000L, 867_100_000L);
        Files.writeString(folder.resolve("local_conf.json"), "{\"SX1301_conf\": {\"radio_0\": {\"freq\": 868200000}}}");
        assertThat(channels(text)).map(Channel::freqHz).containsExactly(868_300_000L, 867_100_000L);
    }

    private List<Channel> channels(String text) throws IOException {
        return Loading.radio(Loading.load(Files.writeString(folder.resolve("conf"), text), DONGLE), 0)
                .channels();
    }

    @Test
    void ppmReachesEveryRadioAndIsLeftToThoseThatCanCorrectIt() throws IOException {
        Path file = Files.writeString(folder.resolve("a.toml"), """
            ppm = 12.5
            channels = "868.1M"
            rate = "1M"
            center = "868M"
            radio = [{source = "rtl_tcp://127.0.0.1"}, {source = "udp://:2000"}, {source = "udp://:2001?ppm=-3"}]
            """);
        List<RadioSetup> radios = Loading.load(file).gateway().radios();
        assertThat(radios)
                .map(radio -> radio.address().options().ppm().doubleValue())
                .containsExactly(12.5, 12.5, -3.0);
        assertThat(radios).map(RadioSetup::ppmInSoftware).containsExactly(0.0, 12.5, -3.0);
    }
}
