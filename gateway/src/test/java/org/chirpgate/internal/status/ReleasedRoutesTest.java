package org.chirpgate.internal.status;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.chirpgate.Channel;
import org.chirpgate.Packet;
import org.chirpgate.internal.release.Released;
import org.chirpgate.internal.server.Uplink;
import org.junit.jupiter.api.Test;

class ReleasedRoutesTest {
    /** The labels whose values are the user's, and not a fixed set of words. */
    private static final String FREE_LABELS = "\\b(address|backend|gateway_id|source)=\"(\\\\.|[^\"])*\"";

    private final List<String> facts = new ArrayList<>();

    @Test
    void routesKeysMetricsAndLabelsStay() throws Exception {
        GatewayStatus status = StatusServerTest.status(true, 0, 0);
        try (StatusServer server = StatusServer.start(StatusServer.parseAddress("0"), () -> status);
                HttpClient client = HttpClient.newBuilder()
                        .version(HttpClient.Version.HTTP_1_1)
                        .build()) {
            for (Packet.Crc crc : Packet.Crc.values()) {
                String uplink = "4034120be680010207abcd010203f4";
                Packet packet =
                        new Packet(0, 0, Channel.of(868_100_000, 125e3), 0, 1, 7, 5, false, 0x34, crc, uplink, 1, 2, 3);
                server.packet(new Uplink(packet, 0, Instant.EPOCH));
            }
            URI root = URI.create(server.url());
            get(client, root, "/");
            get(client, root, "/health");
            Released.addKeys("/page-data", new ObjectMapper().readTree(get(client, root, "/page-data?seen=0")), facts);
            get(client, root, "/metrics")
                    .lines()
                    .filter(line -> !line.startsWith("# HELP"))
                    .map(line -> line.startsWith("#") ? line : line.substring(0, line.lastIndexOf(' ')))
                    .forEach(line -> facts.add("/metrics " + line.replaceAll(FREE_LABELS, "$1")));
        }
        Released.assertKept("routes.txt", facts);
    }

    private String get(HttpClient client, URI root, String route) throws Exception {
        HttpResponse<String> answer =
                client.send(HttpRequest.newBuilder(root.resolve(route)).build(), HttpResponse.BodyHandlers.ofString());
        facts.add(route + " answers " + answer.statusCode() + " with "
                + answer.headers().allValues("content-type"));
        return answer.body();
    }
}
