package org.chirpgate.internal.survey;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.chirpgate.internal.recording.Fixtures;
import org.chirpgate.internal.recording.Hints;
import org.chirpgate.internal.recording.Recording;
import org.chirpgate.internal.recording.Recordings;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrialDecoderTest {
    private static final int CAPTURES = 10_000;
    private static final int SAMPLES = 400;

    @TempDir
    Path folder;

    /** The whole recording is 5 million chips of work; four stretches are 0.4 million, nearly all to set them up. */
    @ParameterizedTest
    @CsvSource({"0, 0, 4e6, 6e6", "7, 0, 0.4e6, 0.5e6", "0, 1000, 0.4e6, 0.5e6"})
    void gapsAndRetunesCountAsWorkAndEndATrialEarly(int gap, int hopHz, double tooLittle, double enough)
            throws IOException {
        String captures = IntStream.range(0, CAPTURES)
                .mapToObj(i -> "{'core:sample_start':" + i * SAMPLES + ",'core:global_index':" + i * (SAMPLES + gap)
                        + ",'core:frequency':" + (868_000_000 + i * hopHz) + "}")
                .collect(Collectors.joining(","));
        Path meta = Fixtures.sigmf(
                folder.resolve("x"), Fixtures.meta("ci8", "", captures), new byte[2 * CAPTURES * SAMPLES]);
        Recording recording =
                Recordings.open(meta, new Hints(null, null, null, null)).getFirst();
        TrialDecoder trials = new TrialDecoder(
                recording, Diagnosis.ANY_MODE, 1, Effort.brief(recording).stretches());
        for (double work : List.of(tooLittle, enough)) {
            trials.allow(work);
            trials.run(TrialDecoder.around(0, 0, 125e3), 0, recording.samples());
            assertThat(trials.hasWorkLeft()).isEqualTo(work == enough);
        }
    }
}
