package org.chirpgate.internal.server;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.chirpgate.internal.peers.Peers;
import org.chirpgate.internal.server.ForwarderSettings.Credentials;

/** A throw-away CA from OpenSSL, with certificates for the server {@code localhost} and for a client. */
public record Certificates(Path folder) {
    public static Certificates create(Path folder) throws Exception {
        Certificates made = new Certificates(folder);
        made.issue("ca", "ec");
        Object[] signed = {
            "-CA", made.certificate("ca"), "-CAkey", made.key("ca"), "-addext", "subjectAltName=DNS:localhost"
        };
        made.issue("server", "ec", signed);
        made.issue("client", "ec", signed);
        return made;
    }

    void issue(String name, String algorithm, Object... more) throws Exception {
        String option = algorithm.equals("ec") ? "ec_paramgen_curve:P-256" : "rsa_keygen_bits:2048";
        Object[] common = {
            "req",
            "-x509",
            "-nodes",
            "-newkey",
            algorithm,
            "-pkeyopt",
            option,
            "-subj",
            "/CN=" + name,
            "-keyout",
            key(name),
            "-out",
            certificate(name)
        };
        Peers.run("openssl", Stream.of(common, more).flatMap(Stream::of).toArray());
    }

    public Path certificate(String name) {
        return folder.resolve(name + ".crt");
    }

    public Path key(String name) {
        return folder.resolve(name + ".key");
    }

    /** Trusts the CA and shows a certificate, or none for null. */
    public Credentials of(String name) {
        return name == null
                ? new Credentials(null, certificate("ca"), null, null)
                : new Credentials(null, certificate("ca"), certificate(name), key(name));
    }

    /** Shows the client's certificate, but trusts only the system's CAs. */
    public Credentials distrustful() {
        return new Credentials(null, null, certificate("client"), key("client"));
    }
}
