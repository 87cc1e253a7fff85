package org.chirpgate.internal.radio.soapy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.chirpgate.internal.peers.StandardError;
import org.chirpgate.internal.radio.SourceAddress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DriversTest {
    private static void require(String address) {
        Drivers.require(SourceAddress.parse(address));
    }

    @Test
    void radiosAreListedWithoutSearchingTheNetwork() throws Exception {
        Puppet.reset();
        assertThat(Drivers.describe())
                .anyMatch(line -> line.startsWith("soapy://puppet?serial=B2  Puppet"))
                .anyMatch(line -> line.startsWith("outdated: did not load: ") && line.contains("ABI"))
                .contains("remote: not asked, as it may search the network");
        assertThat(Puppet.get("asked remote")).isEmpty();
        assertThat(Puppet.get("asked uhd")).contains("type=b200");
        assertThat(Puppet.number("opened")).isZero();
        Puppet.put("unplugged", true);
        assertThat(Drivers.describe()).contains("puppet: no radio found");
    }

    @Test
    void aDriverThatWeDoNotKnowIsAskedOnlyIfItOpensNoSocket(@TempDir Path folder) throws IOException {
        Path module = Files.writeString(folder.resolve("module.so"), "\0malloc\0socket\0");
        assertThat(Drivers.maySearch("novel", module)).isTrue();
        assertThat(Drivers.maySearch("lime", module)).isFalse();
        assertThat(Drivers.maySearch("novel", Files.writeString(module, "\0malloc\0no socket here\0")))
                .isFalse();
    }

    @Test
    void anAddressOnTheNetworkHasToBeGiven() throws Exception {
        Puppet.reset();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> require("soapy://remote"))
                .withMessageContaining("device.remote=HOST");
        require("soapy://remote?device.remote=127.0.0.1");
        assertThat(Quirks.deviceArguments("uhd", Map.of("addr", "127.0.0.1"))).doesNotContainKey("type");
    }

    @Test
    void whatIsMissingIsNamedWithWhatToInstall() throws Exception {
        Puppet.reset();
        assertThatIllegalStateException()
                .isThrownBy(() -> require("soapy://lime"))
                .withMessageContainingAll("no driver 'lime'", "soapysdr-module-lms7", "puppet");
        assertThatIllegalStateException()
                .isThrownBy(() -> require("soapy://outdated"))
                .withMessageContaining("did not load");
        assertThatIllegalStateException()
                .isThrownBy(() -> SoapyLibrary.open(List.of("libNoSuchSoapy.so")))
                .withMessageStartingWith("SoapySDR 0.8 is not installed: install libsoapysdr0.8");
        assertThatIllegalStateException()
                .isThrownBy(() -> SoapyLibrary.open(List.of("libm.so.6")))
                .withMessageContaining("has ABI 'none'");
    }

    @Test
    void aDriversMessagesAreLoggedAsText() throws Exception {
        Puppet.reset();
        assertThat(StandardError.during(() -> SoapyLibrary.get().call("SoapySDR_log", null, 1, "a\u001b[2J")))
                .doesNotContain("\u001b");
        DriverLog log = new DriverLog();
        long now = System.nanoTime();
        assertThat(StandardError.during(() -> {
                            for (int i = 0; i < 100; i++) {
                                log.log(3, "a\u001b[2J\n", now);
                                log.log(9, "O", now);
                            }
                            log.log(3, "later", now + 11_000_000_000L);
                        })
                        .lines()
                        .filter(line -> line.contains("SoapySDR")))
                .hasSize(12)
                .anyMatch(line -> line.endsWith("a\\u001b[2J"))
                .anyMatch(line -> line.contains("90 more messages"));
    }
}
