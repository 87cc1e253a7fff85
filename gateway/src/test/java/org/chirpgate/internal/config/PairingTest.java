package org.chirpgate.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.chirpgate.internal.config.Configuration.General;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which radio times which transmitter. Nothing here loads SoapySDR or opens a socket. */
class PairingTest {
    @TempDir
    Path folder;

    private String pairs(String radios, String sources, String transmitters) throws IOException {
        Path file = Files.writeString(folder.resolve("a.toml"), "region = 'EU868'\n" + radios);
        Flags flags =
                new Flags(General.NONE, SignalSettings.NONE, words(sources), words(transmitters), List.of(), null);
        return MergedSettings.of(Configuration.read(file), flags).gateway().radios().stream()
                .map(radio -> radio.transmit() == null
                        ? "none"
                        : radio.transmit().isIn(radio.address())
                                ? "same"
                                : radio.transmit().toString())
                .collect(Collectors.joining(" "));
    }

    private static List<String> words(String text) {
        return text == null ? List.of() : List.of(text.split(" "));
    }

    @ParameterizedTest
    @CsvSource({
        "soapy://lime, , none",
        "soapy://lime?gain=3, soapy://lime?gain=40, same",
        "soapy://lime?serial=1, soapy://lime, same",
        "soapy://lime?serial=1, soapy://lime?serial=2, soapy://lime?serial=2",
        "soapy://rtlsdr, soapy://hackrf, soapy://hackrf",
        "rtl_tcp:// soapy://lime, soapy://lime, none same",
        "soapy://uhd rtl_tcp://, ZMQ://:9 soapy://uhd, same zmq://127.0.0.1:9"
    })
    void theSameDriverAndSerialMeanTheSameDevice(String sources, String transmitters, String pairs) throws IOException {
        assertThat(pairs("", sources, transmitters)).isEqualTo(pairs);
    }

    @Test
    void theFlagReplacesAllOfTheFilesTransmitters() throws IOException {
        String radios =
                "[[radio]]\nsource = 'rtl_tcp://'\n[[radio]]\nsource = 'soapy://lime'\ntransmit = 'soapy://lime'";
        assertThat(pairs(radios, null, null)).isEqualTo("none same");
        assertThat(pairs(radios, null, "tcp://:9")).isEqualTo("tcp://127.0.0.1:9 none");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "soapy://lime | soapy://lime?serial=2 | give the source its ?serial= too",
                "soapy://lime rtl_tcp:// | soapy://lime soapy://lime | name it once",
                "soapy://lime soapy://lime | | its own ?serial=",
                "soapy://lime rtl_tcp:// | tcp://:9 tcp://:9 | transmits for two radios",
                "soapy://lime | tcp://:8 tcp://:9 | more transmitters than radios",
                "soapy://lime | udp://:9 | is not a transmitter",
                "soapy://lime | tcp://a | needs a port",
                "soapy://lime | tcp://:9?gain=3 | not an option of a tcp transmitter",
                "soapy://lime | tcp://:9?format=cu8 | give cf32, cs16 or cs8",
                "soapy://lime | tcp://:9?rate=1k | from 200k to 32M",
                "soapy://lime | tcp://:9?lead_ms=5000 | transmitter option lead_ms",
                "soapy://lime | soapy://lime?timing=gps | not one of auto, ear",
                "soapy://lime | soapy://lime?gain=auto | give it in dB"
            })
    void mistakesNameTheirCure(String sources, String transmitters, String cure) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> pairs("", sources, transmitters))
                .withMessageContaining(cure);
    }

    @ParameterizedTest
    @CsvSource({"lime-eu868.toml, soapy://lime", "rtl-sdr-hackrf-eu868.toml, soapy://hackrf"})
    void theExamplesTransmit(String file, String transmitter) throws IOException {
        assertThat(Loading.load(Path.of("..", "config", file))
                        .gateway()
                        .radios()
                        .getFirst()
                        .transmit())
                .hasToString(transmitter);
    }
}
