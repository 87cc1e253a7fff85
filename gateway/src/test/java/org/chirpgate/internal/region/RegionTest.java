package org.chirpgate.internal.region;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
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
        "AS920-923, 9, 922M:125k, 922.1M:250k",
        "AS_923_925, 9, 924.6M:125k, 924.5M:250k",
        "AS923-2, 8, 921.4M:125k, 921.6M:125k",
        "AS_923_3, 8, 916.6M:125k, 916.8M:125k",
        "as923_4, 9, 917.3M:125k, 918.9M:125k",
        "AS_920_923_TTN_JP_1, 9, 922M:125k, 923.4M:125k",
        "AS923-JP2, 9, 921.2M:125k, 923.1M:250k",
        "AS923-JP3, 9, 920.6M:125k, 922.1M:250k",
        "RU_864_870_TTN, 7, 864.9M:125k, 869.1M:125k",
        "CN779-787, 6, 779.5M:125k, 780.9M:125k",
        "Meshtastic-ITU2_125CM, 1, 223.65M:62.5k, 223.65M:62.5k",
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

    @ParameterizedTest
    @CsvSource({
        "EU863-870, EU868",
        "EU_863_870, EU868",
        "EU_863_870_TTN, EU868",
        "EU 863\u2013870 MHz, EU868",
        "US902-928, US915",
        "US_902_928_FSB_2, US915-FSB2",
        "AU_915_928_FSB_1, AU915-FSB1",
        "CN_470_510_FSB_11, CN470-FSB11",
        "IN865-867, IN865",
        "KR_920_923_TTN, KR920",
        "EU_433, EU433",
        "Meshtastic-ANZ_433, Meshtastic-ANZ433-LongFast"
    })
    void otherSpellingsNameTheSamePlan(String spelling, String name) {
        assertThat(Region.named(spelling).name()).isEqualTo(name);
    }

    /** The slots are the firmware's formula, worked through apart from this code. */
    @ParameterizedTest
    @CsvSource({
        "US, 906.875M:250k",
        "EU_433, 433.875M:250k",
        "EU_868, 869.525M:250k",
        "CN, 478.875M:250k",
        "JP, 923.375M:250k",
        "ANZ, 919.875M:250k",
        "ANZ_433, 434.425M:250k",
        "RU, 869.075M:250k",
        "KR, 922.875M:250k",
        "TW, 923.875M:250k",
        "IN, 865.875M:250k",
        "NZ_865, 864.875M:250k",
        "TH, 923.875M:250k",
        "UA_433, 434.375M:250k",
        "MY_433, 433.875M:250k",
        "MY_919, 922.875M:250k",
        "SG_923, 917.875M:250k",
        "PH_433, 434.375M:250k",
        "PH_868, 869.375M:250k",
        "PH_915, 917.875M:250k",
        "KZ_433, 434.45M:250k",
        "KZ_863, 866.875M:250k",
        "NP_865, 867.875M:250k",
        "BR_902, 903.875M:250k",
        "LORA_24, 2420.71875M:812.5k"
    })
    void meshtasticLandsOnItsDefaultSlot(String band, String channel) {
        assertThat(Region.named("Meshtastic-" + band).channels())
                .map(ChannelSyntax::format)
                .containsExactly(channel);
    }

    @Test
    void thePartsOfAs923ShareItsFskChannels() {
        assertThat(Stream.of("AS920-923", "AS923-JP1", "AS923-925")
                        .flatMap(name -> Region.named(name).fskChannels().stream()))
                .map(ChannelSyntax::format)
                .containsExactly("921.8M:fsk", "921.8M:fsk", "924.8M:fsk");
        assertThat(Region.fskChannelsIn(1e6, 922e6)).hasSize(1);
    }

    @Test
    void everyPlanMayAnswerOnItsOwnChannelsAndIsKnownByThem() {
        for (String name : Stream.concat(
                        Region.LORAWAN.stream(),
                        Stream.of("AS920-923", "AS923-925", "RU864-Default", "AU915-FSB1", "AU915-FSB2", "AU915-FSB5"))
                .toList()) {
            Region plan = Region.named(name);
            TransmitRules rules = TransmitRules.of(plan);
            assertThat(plan.channels())
                    .as(name)
                    .allMatch(channel -> rules.bandOf(Span.of(List.of(channel))).isPresent());
            assertThat(TransmitRules.ofChannels(plan.channels())).as(name).contains(rules);
        }
        assertThat(TransmitRules.ofChannels(List.of(Channel.of(916_800_000, 125e3)))
                        .orElseThrow()
                        .region())
                .isEqualTo("AU915");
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
        assertThat(ChannelSyntax.channel("300:7.8k").freqHz()).isEqualTo(300);
        assertThat(ChannelSyntax.channel("868Hz").freqHz()).isEqualTo(868);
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
        return new ChannelChoice(
                Region.named(region), List.of(), List.of(factors), Polarity.NORMAL, Channel.Ldro.AUTO, null);
    }
}
