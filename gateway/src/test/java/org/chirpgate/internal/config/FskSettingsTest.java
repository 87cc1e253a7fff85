package org.chirpgate.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.chirpgate.internal.live.RadioSetup;
import org.chirpgate.internal.region.ChannelSyntax;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which FSK channels a file gives, and that none which worked before FSK stops working. */
class FskSettingsTest {
    @TempDir
    Path folder;

    private MergedSettings toml(String lines) throws IOException {
        return Loading.load(
                Files.writeString(folder.resolve("a.toml"), lines.replace(';', '\n')), "rtl_tcp://127.0.0.1");
    }

    /** Returns the number of channels, and the last. */
    private static String heard(MergedSettings settings) throws IOException {
        RadioSetup setup = settings.gateway().radios().getFirst();
        var channels = setup.radio(setup.tuning()).channels();
        return channels.size() + " " + ChannelSyntax.format(channels.getLast());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "region = 'EU868' | 9 868.3M:250k | false",
                "region = 'EU868'; fsk = true | 10 868.8M:fsk | true",
                "region = 'AS923'; fsk = true; center = '924.2M' | 9 924.8M:fsk | true",
                "channels = ['868.8M:fsk', '868.8M', '868.8M:fsk'] | 2 868.8M:fsk | true"
            })
    void fskComesLastAndOnRequest(String lines, String heard, boolean json) throws IOException {
        assertThat(heard(toml(lines))).isEqualTo(heard);
        assertThat(toml(lines).output().fskJson()).isEqualTo(json);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "region = 'KR920'; fsk = true | no FSK channel is in the band",
                "region = 'EU868'; fsk = true; center = '867.8M' | no FSK channel is in the band",
                "channels = ['867.1M', '868.8M:fsk']; center = '867.8M' | channel 868.8M:fsk lies outside",
                "channels = ['867.1M', '868.8M:fsk']; rate = '1M' | cannot hear all these channels"
            })
    void fskThatIsAskedForAndNotHeardIsAnError(String lines, String words) {
        assertThatIllegalArgumentException().isThrownBy(() -> toml(lines)).withMessageContaining(words);
    }

    @ParameterizedTest
    @CsvSource({
        "'', 50000, 3 868.8M:fsk",
        "'', 4800, 2 867.1M:125k",
        "?center=867.8M, 50000, 2 867.1M:125k",
        "?rate=1.6M, 50000, 2 867.1M:125k"
    })
    void aConcentratorsFskChannelNeverCostsALoraChannel(String options, int bitRate, String heard) throws IOException {
        Path file = Files.writeString(folder.resolve("global_conf.json"), """
                {"SX130x_conf": {"radio_0": {"freq": 867500000}, "radio_1": {"freq": 868500000},
                  "chan_multiSF_0": {"enable": true, "radio": 1, "if": 0},
                  "chan_multiSF_1": {"enable": true, "radio": 0, "if": -400000},
                  "chan_FSK": {"enable": true, "radio": 1, "if": 300000, "datarate": %d}}}""".formatted(bitRate));
        MergedSettings settings = Loading.load(file, "rtl_tcp://127.0.0.1" + options);
        assertThat(heard(settings)).isEqualTo(heard);
        assertThat(settings.output().fskJson()).isFalse();
    }
}
