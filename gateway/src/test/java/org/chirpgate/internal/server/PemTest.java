package org.chirpgate.internal.server;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.file.Files;
import java.nio.file.Path;
import org.chirpgate.internal.peers.Damage;
import org.chirpgate.internal.peers.Peers;
import org.chirpgate.internal.server.ForwarderSettings.Credentials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PemTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"ec", "rsa"})
    void readsTheOlderKeyLayoutsAndOneFileSavedOnWindows(String algorithm) throws Exception {
        Certificates files = new Certificates(folder);
        files.issue("own", algorithm);
        String key = Peers.run("openssl", "pkey", "-traditional", "-in", files.key("own"));
        assertThat(key).contains("BEGIN " + algorithm.toUpperCase() + " PRIVATE KEY");
        String both = key + "\n" + Files.readString(files.certificate("own"));
        Path file = Files.writeString(folder.resolve("both.pem"), both.replace("\n", "\r\n"), UTF_16);
        assertThat(Tls.load(new Credentials(null, null, file, null)).identity().getKeyManagers())
                .hasSize(1);
    }

    @Test
    void namesTheFileAndItsFault() throws Exception {
        Certificates files = Certificates.create(folder);
        Path client = files.certificate("client");
        Path locked = folder.resolve("locked.key");
        Peers.run("openssl", "pkey", "-aes128", "-passout", "pass:word", "-in", files.key("client"), "-out", locked);
        refused("absent.pem: no such file", folder.resolve("absent.pem"), null, null);
        refused("ca.key holds no certificate", files.key("ca"), null, null);
        refused("client.crt holds no private key", null, client, null);
        refused("server.key holds a key that is damaged or not the certificate's", null, client, files.key("server"));
        refused("locked.key holds an encrypted key", null, client, locked);
    }

    @Test
    void aDamagedFileIsReadOrRefusedByName() throws Exception {
        Certificates files = new Certificates(folder);
        files.issue("own", "ec");
        String valid = Files.readString(files.certificate("own"))
                + Peers.run("openssl", "pkey", "-traditional", "-in", files.key("own"));
        int refusals = 0;
        for (int seed = 0; seed < 300; seed++) {
            Pem pem = new Pem("own.pem", Damage.of(valid, seed));
            try {
                assertThat(pem.keyOf(pem.certificates().getFirst()).getAlgorithm())
                        .isEqualTo("EC");
            } catch (IllegalArgumentException e) {
                assertThat(e).hasMessageStartingWith("own.pem ");
                refusals++;
            }
        }
        assertThat(refusals).isGreaterThan(150);
    }

    private static void refused(String words, Path ca, Path certificate, Path key) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Tls.load(new Credentials(null, ca, certificate, key)))
                .withMessageContaining(words);
    }
}
