package org.chirpgate.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.chirpgate.internal.kernels.BackendException;
import org.chirpgate.internal.kernels.Backends;
import org.chirpgate.internal.radio.Tap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "decod | 2 | unknown command 'decod': use one of demo, decode",
                "decode | 2 | chirpgate decode --help",
                "decode @x.cu8 --regoin EU868 | 2 | did you mean --region",
                "decode @x.cu8 | 2 | --rate 2M",
                "decode @x.cu8 --rate 2k | 2 | is not from 7.8125k to 128M",
                "decode @x.cu8 --rate 2.4 | 2 | did you mean 2.4M?",
                "decode @x.cu8 --rate 250 | 2 | did you mean 250k?",
                "decode @x.cu8 --rate 1M --channel 868.1 | 2 | did you mean 868.1M?",
                "decode @x.cu8 --rate 1M --channel 868.1M:125 | 2 | did you mean 125k?",
                "decode @x.cu8 --rate 1M --channel 868.8:fsk | 2 | did you mean 868.8M?",
                "decode @x.cu8 --freq 868M | 2 | did you mean --center?",
                "decode @x.cu8 --chan 868M | 2 | did you mean --channel?",
                "decode @x.cu8 --gain 30 | 2 | (see chirpgate decode --help)",
                "run --center 868.3 | 2 | did you mean 868.3M?",
                "run --center 2.45 | 2 | did you mean 2450M?",
                "run --source rtl_tcp://127.0.0.1?center=915 | 2 | did you mean 915M?",
                "run --gain 30 | 2 | rtl_tcp://HOST:PORT?gain=30",
                "run --antenna RX2 | 2 | as in soapy://DRIVER?antenna=RX2",
                "run --bias-tee=on | 2 | rtl_tcp://HOST:PORT?bias_tee=on",
                "run --source 127.0.0.1:1234 | 2 | did you mean rtl_tcp://127.0.0.1:1234?",
                "run --source rtl-tcp://127.0.0.1 | 2 | is not a source: write rtl_tcp://",
                "run --config @absent.toml | 2 | absent.toml: no such file",
                "decode @x.cu8 --rate fast | 2 | 'fast' is not a frequency",
                "decode @x.bin --rate 1M | 2 | give --format",
                "decode @x.cu8 --rate 1M --format u8 | 2 | unknown format 'u8': use cu8",
                "decode @x.cu8 --rate 1M --channel 868.1M:125k | 2 | give the centre with --center",
                "decode @x.cu8 --rate 1M --center 433M --region EU868 | 2 | outside the band, 432.5M to 433.5M",
                "decode @x.cu8 --rate 1M --channel 0:100k | 2 | not a LoRa bandwidth",
                "decode @x.cu8 --rate 1M --sf 4-13 | 2 | from 5 to 12",
                "decode @x.cu8 --rate 1M --backend cuda | 2 | use auto",
                "decode @x.cu8 --rate 1M --backend vector --device 1 | 2 | vector has no device 1: it has 0 (CPU)",
                "decode @x.cu8 --rate 1M --channel 0 --backend vector --device 1 | 2 | vector has no device 1",
                "decode @x.cu8 --rate 1M --device -1 | 2 | give an index from 0 to 63",
                "decode @x.cu8 --rate 1M --device 0,0 | 2 | give each once",
                "decode @x.cu8 --rate 1M --device gpu | 2 | 'gpu' is not an int",
                "demo --device 64 | 2 | give an index from 0 to 63",
                "decode @x.cu8 --rate 1M --json --pcap - | 2 | both need standard output",
                "decode @x.cu8 --rate 1M --pcap @x.cu8 | 2 | would overwrite the input",
                "decode @x.cu8 --rate 1M --pcap @x.bin | 2 | is not a capture",
                "decode @x.cu8 --rate 1M --plot @x.bin | 2 | ends in .png",
                "decode @x.cu8 --rate 1M --plot @absent/x.png | 1 | no such file or folder",
                "decode @x.cu8 --rate 1M --annotate @real.sigmf-meta | 2 | exists",
                "decode @absent.cu8 --rate 1M | 1 | absent.cu8: no such file",
                "decode soapy://rtlsdr | 2 | for soapy://, use run --source",
                "decode rtl_tcp://127.0.0.1:1234 | 2 | for rtl_tcp://, use run --source",
                "decode @ --rate 1M | 1 | it is a folder",
                "decode @real.sigmf-meta | 1 | JSON is broken",
                "run --source @x.cu8 --rate 1M --channel 0 --pcap @x.cu8 | 2 | would overwrite the input",
                "run --source @x.cu8 --rate 1M --channel 0 --pcap @x.bin | 2 | is not a capture",
                "run --foward mqtt://me:hunter2@127.0.0.1 | 2 | ://***@127.0.0.1",
                "run --source mqtt://me:hunter2@127.0.0.1 | 2 | ://***@127.0.0.1",
                "simulate @real | 2 | that simulate did not write",
                "simulate @new --payload 123 | 2 | in hexadecimal",
                "simulate @new --seconds NaN | 2 | from 0 to 86400",
                "simulate @new --fading -1 | 2 | --fading is -1.0: give a value from 0 to 10000",
                "simulate @new --linewidth NaN | 2 | --linewidth is NaN",
                "simulate @new --burst-level 3 | 2 | need --bursts",
                "simulate @new --bursts -1 | 2 | --bursts is -1.0",
                "simulate @new --bursts 1 --burst-kind ook | 2 | give fsk or noise",
                "simulate @new --bursts 1 --burst-seconds 0 | 2 | from 0.000001 to 86400",
                "simulate @new --bursts 1 --burst-level 101 | 2 | from -100 to 100",
                "simulate @new --bursts 1000 --seconds 1001 | 2 | from 0 to 1000000",
                "simulate @new --bursts 1000 --burst-seconds 1 | 2 | times --burst-seconds",
                "simulate @new --count 3 --per-second 1 | 2 | give either"
            })
    void aMistakeGetsOneLineAndHarmsNoFile(String line, int exitCode, String message, @TempDir Path folder)
            throws IOException {
        for (String name : new String[] {"x.cu8", "x.bin", "real.sigmf-meta"}) {
            Files.writeString(folder.resolve(name), "precious");
        }
        Run run = Run.of(Stream.of(line.split(" "))
                .map(word -> word.startsWith("@") ? folder.resolve(word.substring(1)) : word)
                .toArray());
        assertThat(run.err()).startsWith("chirpgate: ").contains(message).hasLineCount(1);
        assertThat(run.exitCode()).isEqualTo(exitCode);
        assertThat(run.out()).isEmpty();
        assertThat(folder.toFile().listFiles())
                .hasSize(3)
                .allSatisfy(file -> assertThat(file).hasContent("precious"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"run --source - --format cu8 --rate 1M --channel 0", "demo --seconds 1"})
    @Timeout(60)
    void aGatewayRefusesADeviceThatIsNotThere(String line) {
        Run run = Run.of(line, "--backend vector --device 2");
        assertThat(run.err()).endsWith("chirpgate: vector has no device 2: it has 0 (CPU)\n");
        assertThat(run.exitCode()).isEqualTo(2);
    }

    @Test
    @Timeout(60)
    void autoRefusesAWrongDeviceBeforeTheRadioHasToldItsRate() throws IOException {
        try {
            Backends.named("opencl").devices();
        } catch (BackendException e) {
            abort(e.getMessage());
        }
        Run run = Run.of("run --region EU868 --device 63 --source vita49://127.0.0.1:" + Tap.freeUdpPort());
        assertThat(run.err()).contains("chirpgate: opencl has no device 63: it has 0 (");
        assertThat(run.exitCode()).isEqualTo(2);
    }

    @Test
    void helpCompletionAndDevicesGoToStandardOutput() {
        assertThat(Run.of("--help").succeeded().out()).contains("decode", "simulate");
        assertThat(Run.of("help decode").succeeded().out()).contains("chirpgate decode", "--region");
        assertThat(Run.of("completion").succeeded().out()).contains("complete -F", "--annotate");
        assertThat(Run.of("devices").succeeded().out()).contains("reference\n  0: ", "vector\n  0: ", "auto picks ");
    }
}
