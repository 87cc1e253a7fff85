package org.chirpgate.internal.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.net.SocketException;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.chirpgate.internal.peers.Damage;
import org.chirpgate.internal.server.ForwarderSettings.Credentials;
import org.chirpgate.internal.server.ForwarderSettings.Intervals;
import org.chirpgate.internal.server.ForwarderSettings.Location;
import org.chirpgate.internal.server.ForwarderSettings.QueueLimits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "AA555A0000000101",
                "aa-55-5a-00-00-00-01-01",
                " AA:55:5A:00:00:00:01:01\n",
                "AA 55 5A 00 00 00 01 01",
                "0xAA555A0000000101",
                "eui-aa555a0000000101"
            })
    void readsAnEuiAsPeopleCopyIt(String text) {
        assertThat(Eui.parse(text)).hasToString("aa555a0000000101");
    }

    @Property(seed = "1")
    void aDamagedEuiIsReadWholeOrRefusedOnOneLine(@ForAll long seed) {
        String text = Damage.of("aa-55-5a-00-00-00-01-01", seed);
        try {
            assertThat(Eui.parse(text))
                    .hasToString(text.replaceAll("\\P{XDigit}", "").toLowerCase());
        } catch (IllegalArgumentException e) {
            assertThat(e).hasMessageContaining("16 hexadecimal digits").hasMessageNotContaining("\n");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "udp://example.org, udp://example.org:1700",
        "UDP://gateway_bridge:1701/, udp://gateway_bridge:1701",
        "udp://[::1], udp://[::1]:1700",
        "mqtt://me:pw@10.0.0.1/eu868, mqtt://10.0.0.1:1883",
        "mqtts://example.org, mqtts://example.org:8883",
        "wss://example.org:8887/x?key=1, wss://example.org:8887"
    })
    void anAddressShowsOnlySchemeHostAndPort(String uri, String shown) {
        assertThat(ServerAddress.parse(uri)).hasToString(shown);
    }

    @Test
    void aPasswordIsDecodedAndNeverShown() {
        ForwarderSettings settings = ForwarderSettings.of("mqtt://me:a+b%40c:d@example.org/us915_1/", Fixture.GATEWAY);
        assertThat(settings.address().password()).isEqualTo("a+b@c:d");
        assertThat(settings.topicPrefix()).isEqualTo("us915_1");
        assertThat(settings.toString() + new Credentials("a+b", null, null, null))
                .doesNotContain("a+b");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "hunter2",
                "http://hunter2",
                "udp://",
                "udp://hunter2:0",
                "udp://hunter2:65536",
                "mqtt://me:12/hunter2@example.org",
                "mqtt://me:12#hunter2@example.org",
                "mqtt://me:hunter2 @example.org",
                "mqtt://me:hunter2%@example.org"
            })
    void aBadAddressIsRefusedWithoutBeingRepeated(String uri) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ServerAddress.parse(uri))
                .withMessageNotContaining("hunter2");
    }

    @Property(seed = "2")
    void aDamagedAddressIsUsableOrRefusedInOurWords(@ForAll long seed) {
        try {
            ServerAddress address = ServerAddress.parse(Damage.of("mqtts://me:hunter2@example.org:8883/eu868", seed));
            assertThat(address.port()).isBetween(1, 65_535);
            assertThat(ServerAddress.parse(address.toString()).host()).isEqualTo(address.host());
        } catch (IllegalArgumentException e) {
            assertThat(e).hasMessageStartingWith("a server").hasMessageNotContaining("hunter");
        }
    }

    @Test
    void namesWhatIsWrong() {
        refused("/eu868", () -> ForwarderSettings.of("mqtt://example.org", Fixture.GATEWAY));
        refused("topic prefix", () -> ForwarderSettings.of("mqtt://example.org/a+", Fixture.GATEWAY));
        refused("one line", () -> new Credentials("a\r\nb", null, null, null));
        refused("certificate", () -> new Credentials(null, null, null, Path.of("key")));
        refused("latitude", () -> new Location(Double.NaN, 0, 0));
        refused("keepalive", () -> new Intervals(Duration.ZERO, Duration.ofSeconds(1)));
        refused("size", () -> new QueueLimits(0, Duration.ofSeconds(1)));
        Fixture fixture = new Fixture();
        fixture.credentials = new Credentials(null, Path.of("ca.pem"), null, null);
        refused("does not use TLS", () -> fixture.settings("ws://example.org"));
    }

    @Test
    void aProblemLosesItsSecretsAndControlCharacters() {
        Fixture fixture = new Fixture();
        fixture.credentials = new Credentials("Authorization: Bearer KEY1", null, null, null);
        assertThat(LinkErrors.sanitize("bad KEY1 or KEY2\n", fixture.settings("wss://me:KEY2@example.org")))
                .startsWith("bad *** or ***")
                .doesNotContain("\n");
        assertThat(LinkErrors.describe(new RuntimeException(new UnknownHostException("x"))))
                .contains("DNS");
        assertThat(LinkErrors.describe(new SocketException("Connection reset"))).contains("reset; check the network");
    }

    private static void refused(String words, Runnable action) {
        assertThatIllegalArgumentException().isThrownBy(action::run).withMessageContaining(words);
    }
}
