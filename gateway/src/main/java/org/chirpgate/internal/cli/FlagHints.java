package org.chirpgate.internal.cli;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.chirpgate.internal.radio.Transport;
import org.chirpgate.internal.text.Spelling;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.UnmatchedArgumentException;

/** Says what was meant by a flag that does not exist. picocli's own guess needs only two letters in common. */
final class FlagHints {
    /** What other radio programs call our flags. */
    private static final Map<String, String> OTHER_NAMES = Map.of(
            "freq", "center",
            "frequency", "center",
            "sample-rate", "rate",
            "samplerate", "rate",
            "bw", "channel",
            "bandwidth", "channel",
            "server", "forward");

    /** Fewer letters than this begin too many flags. */
    private static final int MIN_PREFIX = 3;

    private FlagHints() {}

    static Optional<String> of(UnmatchedArgumentException problem) {
        if (!problem.isUnknownOption()) {
            return Optional.empty();
        }
        CommandSpec command = problem.getCommandLine().getCommandSpec();
        List<String> known = command.optionsMap().keySet().stream()
                .filter(flag -> flag.startsWith("--"))
                .map(flag -> flag.substring(2))
                .toList();
        List<String> words = problem.getUnmatched();
        String[] typed = words.getFirst().replaceFirst("^-+", "").split("=", 2);
        String name = typed[0];
        String value = typed.length > 1 ? typed[1] : words.size() > 1 ? words.get(1) : "";
        return Transport.hintFor(name, value)
                .filter(hint -> known.contains("source"))
                .or(() -> nearest(name, known).map(flag -> "did you mean --" + flag + "?"));
    }

    private static Optional<String> nearest(String name, List<String> known) {
        return Optional.ofNullable(OTHER_NAMES.get(name))
                .filter(known::contains)
                .or(() -> known.stream()
                        .filter(flag -> name.length() >= MIN_PREFIX && flag.startsWith(name))
                        .findFirst())
                .or(() -> Spelling.nearest(name, known));
    }
}
