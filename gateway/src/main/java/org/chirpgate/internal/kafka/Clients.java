package org.chirpgate.internal.kafka;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.function.Function;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.chirpgate.internal.text.Printable;
import org.chirpgate.internal.text.SavedText;

/** Makes Kafka's clients from our settings and the user's, and puts their failures into one line. */
public final class Clients {
    private static final int MAX_FILE_BYTES = 1 << 20;

    private Clients() {}

    /**
     * Returns the settings in an address's properties file, or none.
     *
     * @throws IllegalArgumentException if it cannot be read, which no restart cures
     */
    public static Map<String, Object> userSettings(TopicAddress address) {
        Path file = address.properties();
        Map<String, Object> settings = new HashMap<>();
        if (file != null) {
            Properties properties = new Properties();
            try {
                properties.load(new StringReader(SavedText.read(file, MAX_FILE_BYTES)));
            } catch (IOException e) {
                throw new IllegalArgumentException(e.getMessage(), e);
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(file + " is not a properties file: write a backslash as two", e);
            }
            properties.stringPropertyNames().forEach(name -> settings.put(name, properties.getProperty(name)));
        }
        return settings;
    }

    /**
     * Makes a client, without waiting for a broker.
     *
     * @param settings those that the user may change, already under the user's own
     * @param fixed those on which our guarantees rest
     * @throws IllegalArgumentException if Kafka refuses a setting, or a broker's name is not known
     */
    public static <T> T create(
            TopicAddress address,
            Map<String, Object> settings,
            Map<String, Object> fixed,
            Function<Map<String, Object>, T> constructor) {
        Map<String, Object> all = new HashMap<>(fixed);
        all.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, address.brokers());
        settings.forEach((name, value) -> {
            if (all.putIfAbsent(name, value) != null) {
                throw new IllegalArgumentException(
                        address.properties() + " sets " + name + ", which Chirpgate sets itself: take it out");
            }
        });
        // The system's socket buffers grow with the link. Kafka's 128 kB carry one radio over a round trip of 30 ms at
        // most.
        all.putIfAbsent(CommonClientConfigs.SEND_BUFFER_CONFIG, -1);
        all.putIfAbsent(CommonClientConfigs.RECEIVE_BUFFER_CONFIG, -1);
        // Neither JMX nor the broker needs the client's own metrics, and both cost start-up time.
        all.putIfAbsent(CommonClientConfigs.METRIC_REPORTER_CLASSES_CONFIG, "");
        all.putIfAbsent(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, false);
        try {
            return constructor.apply(all);
        } catch (KafkaException e) {
            String cause = cause(e);
            // Kafka quotes the word at which it stopped, which may be the password.
            throw new IllegalArgumentException(address + ": "
                    + (cause.matches("(?s).*(JAAS|control flag).*")
                            ? "sasl.jaas.config is missing or cannot be read: write MODULE required NAME=\"VALUE\" ...;"
                            : cause));
        }
    }

    /** Returns whether a broker has turned the client away, or the client the broker, so that no retry can help. */
    public static boolean isRefusal(Throwable failure) {
        return failure instanceof AuthenticationException
                || failure instanceof AuthorizationException
                || (failure.getCause() != null && isRefusal(failure.getCause()));
    }

    /** Returns the exception that ends a command after a failure. */
    public static IOException failure(TopicAddress address, Throwable failure) {
        return new IOException(address + ": " + cause(failure), failure);
    }

    /** Returns the innermost message, since the outer ones say only which call failed. */
    public static String cause(Throwable failure) {
        Throwable inner = failure;
        while (inner.getCause() != null && inner.getCause().getMessage() != null) {
            inner = inner.getCause();
        }
        if (inner instanceof ClassNotFoundException missing
                && String.valueOf(missing.getMessage()).matches(".*(zstd|snappy|jpountz).*")) {
            return "of Kafka's compression types only gzip is installed: use that, or none";
        }
        String message = Printable.escape(String.valueOf(inner.getMessage()));
        return failure instanceof AuthenticationException && !inner.equals(failure)
                ? failure.getMessage() + ": " + message
                : message;
    }
}
