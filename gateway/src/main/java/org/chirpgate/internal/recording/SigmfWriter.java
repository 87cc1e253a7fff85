package org.chirpgate.internal.recording;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.chirpgate.internal.text.Decimals;
import org.chirpgate.internal.text.FileErrors;
import org.chirpgate.internal.text.SavedText;
import org.slf4j.LoggerFactory;

/** Writes SigMF metadata with frames as its annotations. */
public final class SigmfWriter {
    private static final String EXTENSION = "chirpgate";
    private static final String SIMULATOR = "chirpgate simulate";

    private final ObjectMapper mapper = new ObjectMapper(SigmfMeta.json());
    private ObjectNode root = mapper.createObjectNode();

    private SigmfWriter() {}

    /** Describes simulated samples that lie beside the metadata under the same stem. */
    public static void simulated(
            Path path, SampleType type, double rateHz, double centerHz, int streams, List<Annotation> frames)
            throws IOException {
        SigmfWriter writer = new SigmfWriter();
        writer.global(type, rateHz, streams).put("core:recorder", SIMULATOR);
        writer.capture(new Capture(0, 0, centerHz, null, 0));
        writer.save(path, frames, 0, false);
    }

    /** Returns whether a file is metadata that {@link #simulated} wrote, and not a copy that {@link #annotated} made of it. */
    public static boolean isSimulated(Path path) {
        try {
            SigmfFields global =
                    SigmfMeta.parse(SavedText.read(path, SigmfMeta.MAX_BYTES)).global();
            return SIMULATOR.equals(global.text("core:recorder")) && global.text("core:dataset") == null;
        } catch (IOException e) {
            return false;
        }
    }

    /** Describes a recording that stays where it is. Metadata that it has already is kept, annotations included. */
    public static void annotated(Path path, Recording recording, List<Annotation> frames) throws IOException {
        SigmfWriter writer = new SigmfWriter();
        SigmfMeta original = recording.layout().metadata();
        if (original != null) {
            writer.root = (ObjectNode) writer.mapper.readTree(original.text());
        }
        ObjectNode global = writer.global(recording.type(), recording.rateHz(), recording.streams());
        if (original == null || original.captures().isEmpty()) {
            writer.root.remove("captures");
            writer.capture(recording.captures().getFirst());
            long trailing = recording.input().size() - recording.layout().endByte();
            if (recording.input().size() >= 0 && trailing > 0) {
                global.put("core:trailing_bytes", trailing);
            }
        } else if (recording.centersHz().size() == 1 && recording.centersHz().getFirst() != 0) {
            // The centre may have come from a flag, and the annotations' edges are counted from it.
            for (JsonNode capture : writer.root.path("captures")) {
                ((ObjectNode) capture)
                        .put("core:frequency", number(recording.centersHz().getFirst(), 3));
            }
        }
        pointAtSamples(global, path, recording);
        writer.save(path, frames, original == null ? 0 : Sigmf.firstIndex(original), recording.swapped());
    }

    private static void pointAtSamples(ObjectNode global, Path path, Recording recording) {
        Path samples = recording.input().file();
        if (samples == null) {
            global.remove("core:dataset");
            // Without a dataset, the simulator would take this copy for its own.
            if (SIMULATOR.equals(global.path("core:recorder").asText())) {
                global.remove("core:recorder");
            }
        } else {
            global.put("core:dataset", String.valueOf(samples.getFileName()));
        }
        if (samples == null || !Files.exists(path.resolveSibling(samples.getFileName()))) {
            LoggerFactory.getLogger(SigmfWriter.class)
                    .warn("SigMF tools need the plain samples in the same folder as the annotations");
        }
    }

    private ObjectNode global(SampleType type, double rateHz, int streams) {
        ObjectNode global = root.withObjectProperty("global");
        global.put("core:datatype", type.sigmfName()).put("core:sample_rate", number(rateHz, 6));
        if (streams > 1) {
            global.put("core:num_channels", streams);
        }
        if (!global.has("core:version")) {
            global.put("core:version", "1.2.0");
        }
        ArrayNode extensions =
                global.get("core:extensions") instanceof ArrayNode list ? list : global.putArray("core:extensions");
        if (!extensions.findValuesAsText("name").contains(EXTENSION)) {
            extensions
                    .addObject()
                    .put("name", EXTENSION)
                    .put("version", "1.0.0")
                    .put("optional", true);
        }
        return global;
    }

    private void capture(Capture capture) {
        ObjectNode node = root.withArrayProperty("captures").addObject();
        node.put("core:sample_start", root.path("global").path("core:offset").asLong());
        if (capture.centerHz() != 0) {
            node.put("core:frequency", number(capture.centerHz(), 3));
        }
        if (capture.time() != null) {
            node.put("core:datetime", capture.time().toString());
        }
        if (capture.headerBytes() > 0) {
            node.put("core:header_bytes", capture.headerBytes());
        }
    }

    /** The edges say where other tools will show a frame, which is its mirror image if I and Q are {@code swapped}. */
    private void save(Path path, List<Annotation> frames, long firstIndex, boolean swapped) throws IOException {
        List<JsonNode> annotations = new ArrayList<>();
        root.path("annotations").forEach(annotations::add);
        for (Annotation frame : frames) {
            double lowHz = swapped ? 2 * frame.centerHz() - frame.highHz() : frame.lowHz();
            ObjectNode node = mapper.createObjectNode()
                    .put("core:sample_start", firstIndex + frame.firstSample())
                    .put("core:sample_count", frame.samples())
                    .put("core:freq_lower_edge", Math.round(lowHz))
                    .put("core:freq_upper_edge", Math.round(lowHz + frame.bandwidthHz()))
                    .put("core:label", "LoRa " + frame.label())
                    .put("chirpgate:freq", frame.freqHz())
                    .put("chirpgate:sf", frame.sf())
                    .put("chirpgate:crc", frame.crc())
                    .put("chirpgate:snr", number(frame.snrDb(), 1))
                    .put("chirpgate:cfo", number(frame.cfoHz(), 1))
                    .put("chirpgate:payload", frame.payloadHex());
            if (frame.sf() == null) {
                node.put("core:label", frame.label())
                        .put("chirpgate:modulation", "fsk")
                        .remove("chirpgate:sf");
            }
            annotations.add(node);
        }
        annotations.sort(
                Comparator.comparingLong(node -> node.path("core:sample_start").asLong()));
        root.putArray("annotations").addAll(annotations);
        try {
            Files.writeString(path, mapper.writerWithDefaultPrettyPrinter().writeValueAsString(root) + "\n");
        } catch (IOException e) {
            throw FileErrors.writing(path, e);
        }
    }

    private static BigDecimal number(double value, int places) {
        return new BigDecimal(Decimals.upTo(value, places));
    }
}
