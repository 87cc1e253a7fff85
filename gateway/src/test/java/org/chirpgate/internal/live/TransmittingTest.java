package org.chirpgate.internal.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.chirpgate.Channel;
import org.chirpgate.internal.config.Loading;
import org.chirpgate.internal.region.Region;
import org.chirpgate.internal.region.TransmitRules;
import org.chirpgate.internal.transmit.FakeTransmitter;
import org.chirpgate.internal.transmit.TransmitSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** From a configuration to the rules that a gateway transmits under. A semicolon stands for a new line. */
class TransmittingTest {
    private static final String STATION = "gateway_id = '0016c001ff000001'; [[server]]; url = 'ws://127.0.0.1:1'";

    @TempDir
    Path folder;

    private GatewaySettings settings(String toml) throws IOException {
        Path file = Files.writeString(folder.resolve("gateway.toml"), toml.replace(';', '\n'));
        return Loading.load(file, "rtl_tcp://127.0.0.1").gateway();
    }

    private Transmitting transmitting(String toml) throws IOException {
        return new Transmitting(settings(toml), Map.of(0, new FakeTransmitter()), report -> {});
    }

    private static String region(Transmitting transmitting) {
        return transmitting.scheduler().status().region();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "region = 'US915-FSB2' | US915",
                "channels = '868.1M' | EU868",
                "channels = '923.2M'; rssi_offset = -60 | AS923",
                "channels = ['923.2M', '923.9M:500k'] | AU915",
                "region = 'KR920'; lbt_threshold = 'off' | KR920",
                "channels = '866.5M'; tx_region = 'in865' | IN865"
            })
    void theRegionIsTheNamedOneOrElseThatOfTheChannels(String toml, String region) throws IOException {
        assertThat(region(transmitting(toml))).isEqualTo(region);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "channels = '866.5M' | give --region, or tx_region",
                "region = 'Meshtastic-EU868' | give --region, or tx_region",
                "region = 'AS923'; center = '923M' | needs RSSI in dBm",
                "region = 'EU868'; lbt_threshold = -80 | needs RSSI in dBm",
                "tx_region = 'Meshtastic-US' | line 1: tx_region",
                "region = 'EU868'; duty_cycle_percent = 0 | line 2: duty_cycle_percent: '0' is not a number from 0.001 to 100, or \"off\"",
                "tx_power_max = 'off' | line 1: tx_power_max"
            })
    void rulesThatAreUnknownOrCannotBeKeptStopTheStart(String toml, String words) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> transmitting(toml))
                .withMessageContaining(words);
    }

    @Test
    void aServersPlanSetsTheRegionUnlessTheOperatorHas() throws IOException {
        List<Channel> american = Region.named("US915-FSB2").channels();
        Transmitting open = transmitting(STATION);
        assertThat(region(open)).isEmpty();
        open.followPlan(american);
        assertThat(region(open)).isEqualTo("US915");
        open.followPlan(Region.named("KR920").channels());
        assertThat(open.scheduler().status().bands()).isEmpty();

        Transmitting named = transmitting("region = 'EU868';" + STATION);
        named.followPlan(american);
        assertThat(region(named)).isEqualTo("EU868");
    }

    @Test
    void theKeysChangeTheRules() throws IOException {
        TransmitRules europe = FakeTransmitter.rules("EU868");
        TransmitSettings strict = settings("region = 'EU868'; tx_power_offset = 25; tx_power_max = 20;"
                        + " duty_cycle_percent = 0.5; dwell_seconds = 4; lbt_threshold = -85")
                .transmitSettings();
        assertThat(strict).isEqualTo(new TransmitSettings(null, 25.0, 20.0, 0.005, 4.0, -85.0));
        assertThat(strict.over(europe).dwellSeconds()).isEqualTo(4);
        TransmitRules free = settings("region = 'EU868'; duty_cycle_percent = 'Off'; dwell_seconds = false")
                .transmitSettings()
                .over(europe);
        assertThat(free.bands()).extracting(TransmitRules.Band::dutyCycle).containsOnly(1.0);
        assertThat(free.dwellSeconds()).isInfinite();
    }

    @Test
    void aPrivateNetworkIsAnsweredWithItsOwnSyncWord() throws IOException {
        assertThat(transmitting("region = 'EU868'; sync = '0x12'").scheduler().syncWord())
                .isEqualTo(0x12);
        assertThat(transmitting("region = 'EU868'; sync = ['0x12', '0x34']")
                        .scheduler()
                        .syncWord())
                .isEqualTo(0x34);
    }
}
