package org.chirpgate.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** One run of the command line in this JVM. Text arguments are split at spaces, and paths are not. */
record Run(int exitCode, byte[] bytes, String err) {
    static Run of(Object... args) {
        return of(InputStream.nullInputStream(), new ByteArrayOutputStream(), args);
    }

    static Run of(InputStream in, ByteArrayOutputStream out, Object... args) {
        String[] words = Stream.of(args)
                .flatMap(arg -> arg instanceof Path
                        ? Stream.of(arg.toString())
                        : Stream.of(arg.toString().split(" ")))
                .filter(word -> !word.isEmpty())
                .toArray(String[]::new);
        InputStream oldIn = System.in;
        PrintStream oldOut = System.out;
        PrintStream oldErr = System.err;
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        System.setIn(in);
        System.setOut(new PrintStream(out, true, UTF_8));
        System.setErr(new PrintStream(err, true, UTF_8));
        try {
            return new Run(Main.run(words), out.toByteArray(), err.toString(UTF_8));
        } finally {
            System.setIn(oldIn);
            System.setOut(oldOut);
            System.setErr(oldErr);
        }
    }

    Run succeeded() {
        assertThat(exitCode).as(err).isZero();
        return this;
    }

    String out() {
        return new String(bytes, UTF_8);
    }

    /** Returns the JSON packets that are not marked bad. */
    List<JsonNode> packets() throws IOException {
        List<JsonNode> all = new ObjectMapper()
                .readerFor(JsonNode.class)
                .<JsonNode>readValues(bytes)
                .readAll();
        return all.stream()
                .filter(packet -> !packet.get("crc").asText().equals("bad"))
                .toList();
    }

    List<String> values(String key) throws IOException {
        return packets().stream().map(packet -> packet.get(key).asText()).toList();
    }
}
