package org.chirpgate.internal.server;

import java.net.ConnectException;
import java.net.PortUnreachableException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.chirpgate.internal.text.Printable;

/** Words a link's failure as one line with a cause and a cure, fit for the log and the status page. */
public final class LinkErrors {
    private static final int MAX_CHARS = 300;

    private LinkErrors() {}

    public static String describe(Throwable problem) {
        List<Throwable> chain = Stream.iterate(problem, Objects::nonNull, Throwable::getCause)
                .limit(10)
                .toList();
        Throwable root = chain.getLast();
        String detail =
                Objects.requireNonNullElse(root.getMessage(), root.getClass().getSimpleName());
        if (has(chain, UnknownHostException.class)) {
            return "the name is not known; check the address and DNS";
        }
        if (has(chain, PortUnreachableException.class) || has(chain, ConnectException.class)) {
            return "nothing answers on that port; check the address, and that the server runs";
        }
        if (has(chain, CertPathBuilderException.class) || has(chain, CertPathValidatorException.class)) {
            return "its certificate is not trusted (" + detail + "); check the CA file and this machine's clock";
        }
        if (has(chain, CertificateException.class)) {
            return "its certificate is refused (" + detail + "); use a host name that the certificate lists";
        }
        if (has(chain, SSLException.class)) {
            return "TLS failed (" + detail + "); check the port and the client certificate";
        }
        return has(chain, SocketException.class)
                ? detail + "; check the network, and that the port speaks this protocol"
                : detail;
    }

    /** Removes the secrets, which a server may echo in its refusal, and whatever could disturb a terminal. */
    static String sanitize(String problem, ForwarderSettings settings) {
        String token = settings.credentials().token();
        // A token may be a whole header line, of which only the last word is secret.
        String key = token == null ? null : token.substring(token.lastIndexOf(' ') + 1);
        String text = problem;
        for (String secret : new String[] {token, key, settings.address().password()}) {
            if (secret != null && !secret.isEmpty()) {
                text = text.replace(secret, "***");
            }
        }
        return Printable.escape(text.length() > MAX_CHARS ? text.substring(0, MAX_CHARS) + "..." : text);
    }

    private static boolean has(List<Throwable> chain, Class<? extends Throwable> kind) {
        return chain.stream().anyMatch(kind::isInstance);
    }
}
