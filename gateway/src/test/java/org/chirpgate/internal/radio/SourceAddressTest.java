package org.chirpgate.internal.radio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SourceAddressTest {
    @ParameterizedTest
    @CsvSource({
        "rtl_tcp://pi_1.lan, RTL_TCP, rtl_tcp://pi_1.lan:1234",
        "RTL_TCP://:99/?gain=auto, RTL_TCP, rtl_tcp://127.0.0.1:99",
        "udp://?header=counter-size, UDP, udp://127.0.0.1:2000",
        "tcp://[::1]:5, TCP, tcp://[::1]:5",
        "vita49://0.0.0.0?stream=0x10, VITA49, vita49://0.0.0.0:4991?stream=16",
        "vita49://?stream=010, VITA49, vita49://127.0.0.1:4991?stream=10",
        "soapy://lime/?gain=116&device.addr=a&serial=1D3, SOAPY, soapy://lime?device.addr=a&serial=1D3",
        "-?format=cu8, STDIN, standard input",
        "file:///tmp/a b.cu8?rate=2M, FILE, /tmp/a b.cu8",
        "a.sigmf, FILE, a.sigmf"
    })
    void addressesAreRead(String text, Transport transport, String name) {
        assertThat(SourceAddress.parse(text)).hasToString(name).returns(transport, SourceAddress::transport);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "rtltcp://a | write rtl_tcp://",
                "soapy:// | names no driver",
                "soapy://a,driver=b | names no driver",
                "soapy://a?device.driver=b | write soapy://DRIVER",
                "soapy://a?settings.x=1 | setting.KEY",
                "soapy://a?serial= | is empty",
                "soapy://a?gain.LNA=high | source option gain.LNA",
                "tcp://a | needs a port",
                "udp://a:70000 | needs a port",
                "rtl_tcp://a?gian=3 | one of rate, center, ppm, gain, bias_tee",
                "rtl_tcp://a?gain=loud | not auto or a gain",
                "rtl_tcp://a?ppm=1.5 | not a whole number",
                "udp://a?header=seq | not one of none, counter, counter_size",
                "udp://a?rate=1M&rate=2M | given twice",
                "zmq://a:1?rate=fast | source option rate"
            })
    void mistakesNameTheirCure(String text, String cure) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SourceAddress.parse(text))
                .withMessageContaining(cure);
    }

    @Property(seed = "6", tries = 3000)
    void aDamagedAddressIsReadOrRefusedInOneLine(@ForAll long seed, @ForAll @IntRange(max = 2) int which) {
        String valid = List.of(
                        "rtl_tcp://[::1]:1234?gain=29.7&ppm=-3&bias_tee=on&center=868.1M",
                        "vita49://host:4991?stream=0x1f&endian=little&format=cs16&rate=2e6",
                        "udp://127.0.0.1:2000?header=counter")
                .get(which);
        try {
            SourceAddress address =
                    SourceAddress.parse(new String(Tap.damaged(valid.getBytes(ISO_8859_1), seed), ISO_8859_1));
            assertThat(address.toString()).doesNotContain("\n");
        } catch (IllegalArgumentException e) {
            assertThat(e).isExactlyInstanceOf(IllegalArgumentException.class);
            assertThat(e.getMessage()).contains("source").doesNotContain("\n");
        }
    }
}
