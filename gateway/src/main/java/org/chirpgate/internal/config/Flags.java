package org.chirpgate.internal.config;

import java.util.List;
import org.chirpgate.internal.config.Configuration.General;
import org.jspecify.annotations.Nullable;

/**
 * What the command line and the environment say. It wins over the file.
 *
 * @param sources each takes the place of the source of the file's radio in the same position
 * @param transmitters these take the place of all the file's
 * @param forwards these take the place of all the file's servers
 * @param token for the one server that can take a token and has none
 */
public record Flags(
        General general,
        SignalSettings signal,
        List<String> sources,
        List<String> transmitters,
        List<String> forwards,
        @Nullable String token) {}
