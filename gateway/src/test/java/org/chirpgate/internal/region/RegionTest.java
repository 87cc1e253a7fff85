package org.chirpgate.internal.region;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import java.util.function.Function;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.chirpgate.Channel;
import org.chirpgate.internal.channel.Modulations;
import org.chirpgate.internal.recording.SampleType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegionTest {
    @ParameterizedTest
    @CsvSource({
        "eu868, 9, 867.1M:125k, 868.5M:125k",
        "US915, 72, 902.3M:125k, 914.9M:125k",
        "us915_fsb2, 9, 903.9M:125k, 905.3M:125k",
        "AU915, 72, 915.2M:125k, 927.8M:125k",
        "AU915-FSB2, 9, 917.5M:500k, 918.2M:125k",
        "AS923-1, 16, 922.1M:250k, 924.6M:125k",
        "IN865, 8, 865.0625M:125k, 866.785M:125k",
        "KR920, 7, 922.1M:125k, 923.3M:125k",
        "EU433, 9, 434.075M:250k, 434.575M:125k",
        "CN470, 96, 470.3M:125k, 489.3M:125k",
        "CN470-FSB11, 8, 486.3M:125k, 487.7M:125k",
        "Meshtastic-EU866, 1, 866.3M:125k, 866.3M:125k",
        "Meshtastic-EU_866-LiteSlow, 1, 865.7M:125k, 865.7M:125k",
        "Meshtastic-EU_N_868-NarrowFast, 1, 869.44165M:62.5k, 869.44165M:62.5k",
        "Meshtastic-ITU2_2M-TinySlow, 1, 145.01M:15.625k, 145.01M:15.625k",
        "Meshtastic-US, 1, 906.875M:250k, 906.875M:250k",
        "meshtastic-eu_868-LongFast, 1, 869.525M:250k, 869.525M:250k"
    })
    void plansHoldThePublishedChannels(String name, int count, String one, String another) {
        assertThat(Region.named(name).channels().stream().map(ChannelSyntax::format))
                .hasSize(count)
                .contains(one, another);
    }

    @Test
    void unknownNamesListTheKnownOnes() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Region.named("EU869"))
                .withMessageContaining("EU868, US915");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Region.named("US915-FSB9"))
                .withMessageContaining("FSB1 to FSB8");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Region.named("Meshtastic"))
                .withMessageContaining("-US, -EU868");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Region.named("Meshtastic-EU868-ShortTurbo"))
                .withMessageContaining("one of -LongFast, -ShortFast");
    }

    @Test
    void aRegionGivesTheChannelsThatFit() {
        assertThat(choice("EU868").resolve(2e6, 867.8e6)).hasSize(9);
        assertThat(choice("EU868").resolve(250e3, 868.1e6)).containsExactly(Channel.of(868_100_000, 125e3));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> choice("EU868").resolve(2e6, 0))
                .withMessageContaining("--center");
    }

    @Test
    void spreadingFactorsReplaceThoseOfNarrowChannelsAndKeepOrDropWideOnes() {
        List<Channel> widened = Modulations.lora(choice("US915-FSB2", 7, 8, 12).resolve(2e6, 904.6e6));
        assertThat(widened.getFirst().spreadingFactors()).containsExactly(7, 8, 12);
        assertThat(widened.getLast().spreadingFactors()).containsExactly(8);
        assertThat(choice("US915-FSB2", 9).resolve(2e6, 904.6e6)).hasSize(8);
        assertThat(Modulations.lora(choice("Meshtastic-US", 9).resolve(1e6, 907e6))
                        .getFirst()
                        .spreadingFactors())
                .containsExactly(9);
    }

    @Test
    void aRetunedRadioGetsChannelsWhereverTheyFit() {
        assertThat(choice("EU868").resolve(250e3, List.of(433e6, 868.1e6))).containsOnlyKeys(868.1e6);
        assertThatIllegalArgumentException().isThrownBy(() -> choice("EU868").resolve(250e3, List.of(433e6, 915e6)));
    }

    @Test
    void settingsReadAsWritten() {
        assertThat(ChannelSyntax.spreadingFactors("SF12, 7-9")).containsExactly(7, 8, 9, 12);
        assertThat(ChannelSyntax.channel("-200k:7.8k")).isEqualTo(Channel.of(-200_000, 7812.5));
        assertThat(ChannelSyntax.implicitHeader("12,4/8,nocrc,sx127x"))
                .isEqualTo(new Channel.ImplicitHeader(12, 8, false, true));
        assertThat(ChannelSyntax.syncWord("0X2b")).isEqualTo(0x2B);
        assertThatIllegalArgumentException().isThrownBy(() -> ChannelSyntax.syncWord("34"));
    }

    @Property(seed = "3", tries = 500)
    void damagedSettingsAreReadOrRefusedInOneLine(@ForAll("fragments") String text) {
        List<Function<String, Object>> parsers = List.of(
                Region::named,
                SampleType::parse,
                ChannelSyntax::channel,
                ChannelSyntax::spreadingFactors,
                ChannelSyntax::codingRate,
                ChannelSyntax::ldro,
                ChannelSyntax::implicitHeader,
                ChannelSyntax::syncWord);
        for (Function<String, Object> parser : parsers) {
            Throwable refusal = catchThrowable(() -> parser.apply(text));
            if (refusal != null) {
                assertThat(refusal)
                        .isExactlyInstanceOf(IllegalArgumentException.class)
                        .hasMessageNotContaining("\n");
            }
        }
    }

    @Provide
    Arbitrary<String> fragments() {
        return Arbitraries.of(
                        "868.1M",
                        ":",
                        "125k",
                        "-",
                        ",",
                        "7",
                        "0",
                        "99999999999",
                        "e",
                        "4/",
                        "0x",
                        "\n",
                        ".",
                        "US915FSB",
                        "Meshtastic",
                        "US",
                        "c",
                        "i16",
                        "\u0663")
                .list()
                .ofMaxSize(5)
                .map(parts -> String.join("", parts));
    }

    private static ChannelChoice choice(String region, Integer... factors) {
        return new ChannelChoice(Region.named(region), List.of(), List.of(factors), false, Channel.Ldro.AUTO, null);
    }
}
