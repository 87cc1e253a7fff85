package org.chirpgate.internal.server;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.List;
import java.util.Objects;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.TrustManagerFactory;
import org.chirpgate.internal.server.ForwarderSettings.Credentials;
import org.chirpgate.internal.text.SavedText;
import org.jspecify.annotations.Nullable;

/**
 * Whom a TLS client trusts, and who it is. There is no way to turn verification off.
 *
 * @param trust null for the system's certificates
 * @param identity null without a client certificate
 */
public record Tls(
        @Nullable TrustManagerFactory trust, @Nullable KeyManagerFactory identity) {
    private static final int MAX_FILE_BYTES = 1 << 20;

    /** Reads the files, and names a bad one in an {@link IllegalArgumentException}. */
    public static Tls load(Credentials credentials) {
        Path ca = credentials.caFile();
        Path certificate = credentials.certificateFile();
        try {
            return new Tls(
                    ca == null ? null : trust(ca),
                    certificate == null
                            ? null
                            : identity(certificate, Objects.requireNonNullElse(credentials.keyFile(), certificate)));
        } catch (IOException | GeneralSecurityException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    private static TrustManagerFactory trust(Path file) throws IOException, GeneralSecurityException {
        KeyStore store = emptyStore();
        for (Certificate certificate : read(file).certificates()) {
            store.setCertificateEntry("ca" + store.size(), certificate);
        }
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init(store);
        return factory;
    }

    private static KeyManagerFactory identity(Path certificateFile, Path keyFile)
            throws IOException, GeneralSecurityException {
        List<Certificate> chain = read(certificateFile).certificates();
        KeyStore store = emptyStore();
        char[] password = {};
        store.setKeyEntry("client", read(keyFile).keyOf(chain.getFirst()), password, chain.toArray(Certificate[]::new));
        KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        factory.init(store, password);
        return factory;
    }

    private static Pem read(Path file) throws IOException {
        return new Pem(file.toString(), SavedText.read(file, MAX_FILE_BYTES));
    }

    private static KeyStore emptyStore() throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        return store;
    }
}
