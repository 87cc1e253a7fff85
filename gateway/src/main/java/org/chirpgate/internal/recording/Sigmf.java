package org.chirpgate.internal.recording;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.chirpgate.internal.text.FileErrors;
import org.chirpgate.internal.text.Printable;
import org.chirpgate.internal.text.SavedText;
import org.jspecify.annotations.Nullable;

/** Turns SigMF metadata and its samples into a recording. */
final class Sigmf {
    private static final String GZIP = ".gz";
    private static final String DATETIME = "core:datetime";

    private Sigmf() {}

    /** Returns the metadata of a recording that is named by either file or by their stem, if the path is such a name. */
    static @Nullable Path metadataFor(Path path) {
        String name = path.toString();
        String plain = withoutGzip(name);
        if (plain.endsWith(SigmfMeta.META)) {
            return path;
        }
        boolean isData = plain.endsWith(SigmfMeta.DATA);
        if (!isData && Files.exists(path) && !Files.isDirectory(path)) {
            return null;
        }
        // Shell completion stops at "x.sigmf-".
        String stem = isData ? stem(plain) : name.replaceFirst("\\.(sigmf-?)?$", "");
        Path meta = packedOrNot(Path.of(stem + SigmfMeta.META));
        return Files.exists(meta) ? meta : null;
    }

    static Recording open(Path metaPath, Hints flags) throws IOException {
        Path reading = metaPath;
        try {
            SigmfMeta meta;
            try (InputStream in = input(metaPath).peek()) {
                meta = SigmfMeta.parse(SavedText.read(in, SigmfMeta.MAX_BYTES));
            }
            String metaName = withoutGzip(String.valueOf(metaPath.getFileName()));
            Path dataPath = packedOrNot(metaPath.resolveSibling(dataName(meta, metaName)));
            reading = dataPath;
            Input data = input(dataPath);
            reading = metaPath;
            return describe(metaPath.toString(), List.of(metaPath, dataPath), meta, data, flags, List.of());
        } catch (InvalidPathException e) {
            throw FileErrors.reading(metaPath, new IOException("core:dataset is not a file name", e));
        } catch (IOException e) {
            throw FileErrors.reading(reading, e);
        }
    }

    /** Returns the name of the file with the samples, which lies beside the metadata. */
    static String dataName(SigmfMeta meta, String metaName) throws IOException {
        String dataset = meta.global().text("core:dataset");
        if (dataset == null || dataset.isBlank()) {
            return stem(metaName) + SigmfMeta.DATA;
        }
        if (dataset.contains("/") || dataset.contains("\\")) {
            throw new IOException("core:dataset is " + Printable.quote(dataset) + ", not a file in the same folder");
        }
        return dataset;
    }

    static Recording describe(
            String name, List<Path> files, SigmfMeta meta, Input data, Hints flags, List<String> damage)
            throws IOException {
        SigmfFields global = meta.global();
        long streams = global.count("core:num_channels", 1);
        if (streams < 1 || streams > SampleLayout.MAX_STREAMS) {
            throw new IOException("core:num_channels is " + streams + ", not from 1 to " + SampleLayout.MAX_STREAMS);
        }
        Hints hints = new Hints(
                flags.type() != null ? flags.type() : type(global.text("core:datatype")),
                flags.rateHz() != null ? flags.rateHz() : global.hertz("core:sample_rate"),
                null,
                null);
        long trailing = global.count("core:trailing_bytes", 0);
        long endByte = trailing > 0 && data.size() >= 0 ? Math.max(0, data.size() - trailing) : SampleLayout.TO_THE_END;
        List<Capture> captures = captures(meta, flags.centerHz(), Objects.requireNonNullElse(hints.rateHz(), 1.0));
        List<String> warnings = new ArrayList<>(damage);
        if (meta.captures().stream().anyMatch(c -> c.text(DATETIME) != null && c.time(DATETIME) == null)) {
            warnings.add(DATETIME + " is ignored: write it as 2026-01-02T03:04:05Z");
        }
        return new Recording(
                name, files, data, new SampleLayout((int) streams, captures, endByte, meta, warnings), hints);
    }

    /** Returns the index that the metadata gives to the first stored sample. Some writers ignore their own offset. */
    static long firstIndex(SigmfMeta meta) throws IOException {
        long offset = meta.global().count("core:offset", 0);
        return meta.captures().isEmpty() || meta.captures().getFirst().count("core:sample_start", 0) >= offset
                ? offset
                : 0;
    }

    private static @Nullable SampleType type(@Nullable String datatype) throws IOException {
        try {
            return datatype == null ? null : SampleType.parse(datatype);
        } catch (IllegalArgumentException e) {
            String text = String.valueOf(datatype);
            throw new IOException(
                    "core:datatype is " + Printable.quote(text)
                            + (text.startsWith("r") ? ", real samples; record complex IQ" : "; give --format"),
                    e);
        }
    }

    private static List<Capture> captures(SigmfMeta meta, @Nullable Double flagCenterHz, double rateHz)
            throws IOException {
        long firstIndex = firstIndex(meta);
        List<Capture> captures = new ArrayList<>();
        long lost = 0;
        Long shift = null;
        double centerHz = 0;

        for (SigmfFields fields : meta.captures().isEmpty() ? List.of(new SigmfFields(Map.of())) : meta.captures()) {
            long start = fields.count("core:sample_start", firstIndex) - firstIndex;
            Capture last = captures.isEmpty() ? null : captures.getLast();
            if (start < (last == null ? 0 : last.firstSample())) {
                throw new IOException("its captures are not in order of core:sample_start; sort them");
            }
            long newShift = fields.count("core:global_index", start + (shift == null ? firstIndex : shift)) - start;
            lost += shift == null ? 0 : Math.max(0, newShift - shift);
            shift = newShift;
            if (lost > SigmfFields.MAX_COUNT) {
                throw new IOException("its gaps in core:global_index add up to more than 2^48 samples");
            }
            Double stated = flagCenterHz != null ? flagCenterHz : fields.hertz("core:frequency");
            centerHz = stated != null ? stated : centerHz;
            Instant time = fields.time(DATETIME);
            if (time == null && last != null && last.time() != null) {
                double seconds = (start + lost - last.firstSample() - last.lostSamples()) / rateHz;
                time = last.time().plusNanos(Math.round(seconds * 1e9));
            }
            if (last == null && start > 0) {
                captures.add(new Capture(0, 0, centerHz, null, 0));
            }
            captures.add(new Capture(start, lost, centerHz, time, fields.count("core:header_bytes", 0)));
        }

        return captures;
    }

    /** Samples can begin with any bytes, so only the name says whether they are packed. */
    private static Input input(Path path) throws IOException {
        Input input = Input.of(path);
        return path.toString().endsWith(GZIP) ? input.gunzipped() : input;
    }

    private static Path packedOrNot(Path path) {
        Path packed = Path.of(path + GZIP);
        return !Files.exists(path) && Files.exists(packed) ? packed : path;
    }

    private static String withoutGzip(String name) {
        return name.endsWith(GZIP) ? stem(name) : name;
    }

    private static String stem(String name) {
        return name.substring(0, name.lastIndexOf('.'));
    }
}
