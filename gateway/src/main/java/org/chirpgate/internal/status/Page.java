package org.chirpgate.internal.status;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;

/**
 * The status page with its style and script inside it.
 *
 * @param policy the Content-Security-Policy under which only that script runs and nothing is fetched from elsewhere
 */
record Page(String html, String policy) {
    static Page load() throws IOException {
        String script = resource("page.js");
        String html = resource("page.html")
                .replace("<style></style>", "<style>" + resource("page.css") + "</style>")
                .replace("<script></script>", "<script>" + script + "</script>");
        return new Page(
                html,
                "default-src 'none'; connect-src 'self'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-"
                        + sha256(script) + "'");
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = Page.class.getResourceAsStream(name)) {
            if (in == null) {
                throw new IOException(name + " is missing from this installation: build it again with mvn package");
            }
            // Browsers hash a script after they have unified its line ends.
            return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
        }
    }

    private static String sha256(String text) {
        try {
            return Base64.getEncoder()
                    .encodeToString(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("this Java lacks SHA-256", e);
        }
    }
}
