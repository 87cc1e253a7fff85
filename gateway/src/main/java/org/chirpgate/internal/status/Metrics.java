package org.chirpgate.internal.status;

import io.prometheus.metrics.config.EscapingScheme;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.InfoSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.chirpgate.Statistics;
import org.chirpgate.internal.server.ServerStatus;
import org.chirpgate.internal.transmit.TransmitStatus;
import org.chirpgate.internal.transmit.TransmitStatus.Margins;

/** One scrape in Prometheus's text format. The names and labels are a promise to users. */
final class Metrics {
    static final String CONTENT_TYPE = PrometheusTextFormatWriter.CONTENT_TYPE;
    private static final String PREFIX = "chirpgate_";

    private final Map<String, CounterSnapshot.Builder> counters = new LinkedHashMap<>();
    private final Map<String, GaugeSnapshot.Builder> gauges = new LinkedHashMap<>();

    private Metrics() {}

    static byte[] scrape(Monitor monitor) throws IOException {
        Metrics metrics = new Metrics();
        GatewayStatus status = monitor.status();
        metrics.addReceiver(status, monitor.load());
        monitor.packets().counts().forEach(metrics::addPackets);
        for (int i = 0; i < status.radios().size(); i++) {
            metrics.addRadio(i, status.radios().get(i));
        }
        for (int i = 0; i < status.servers().size(); i++) {
            metrics.addServer(i, status.servers().get(i));
        }
        status.outputs().forEach(metrics::addOutput);
        TopicStatus topic = status.topic();
        if (topic != null) {
            metrics.addTopic(topic);
        }
        List<MetricSnapshot> families = new ArrayList<>();
        TransmitStatus transmit = status.transmit();
        if (transmit != null) {
            metrics.addDownlinks(transmit);
            families.add(margins(transmit.margins()));
        }
        Labels identity = Labels.of("gateway_id", status.gatewayId(), "backend", status.backend());
        families.add(InfoSnapshot.builder()
                .name(PREFIX + "gateway")
                .help("The gateway and its back end.")
                .dataPoint(new InfoSnapshot.InfoDataPointSnapshot(identity))
                .build());
        metrics.counters.values().forEach(family -> families.add(family.build()));
        metrics.gauges.values().forEach(family -> families.add(family.build()));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        PrometheusTextFormatWriter.create()
                .write(out, new MetricSnapshots(families), EscapingScheme.UNDERSCORE_ESCAPING);
        return out.toByteArray();
    }

    private void addReceiver(GatewayStatus status, Load load) {
        gauge("headroom_ratio", "Share of the last 5 s in which the receiver was idle.", Labels.EMPTY, load.headroom());
        counter("busy_seconds", "Wall time spent in the receiver.", Labels.EMPTY, status.busySeconds());
        Statistics statistics = status.statistics();
        counters(
                "frames_lost",
                "Frames that were found but gave no packet.",
                Labels.EMPTY,
                "reason",
                Map.of(
                        "header", statistics.badHeaders(),
                        "truncated", statistics.truncatedFrames(),
                        "overflow", statistics.overflows()));
        counter(
                "fsk_frames_lost",
                "FSK frames that were found but gave no packet.",
                Labels.of("reason", "truncated"),
                (double) status.fskStatistics().truncatedFrames());
        counters(
                "packets_withheld",
                "Packets that were offered to no server.",
                Labels.EMPTY,
                "reason",
                Map.of("filtered", status.filtered(), "repeat", status.repeats()));
    }

    private void addPackets(PacketLog.Kind kind, long count) {
        Labels labels = Labels.of("radio", Integer.toString(kind.radio()))
                .add("freq", Long.toString(kind.freqHz()))
                .add("crc", kind.crc().name().toLowerCase(Locale.ROOT));
        if (kind.sf() == null) {
            counter("fsk_packets", "FSK packets heard.", labels, (double) count);
        } else {
            Labels mode = labels.add("bw", Long.toString(kind.bandwidthHz()))
                    .add("sf", kind.sf().toString());
            counter("packets", "LoRa packets heard.", mode, (double) count);
        }
    }

    private void addRadio(int index, RadioStatus radio) {
        Labels labels = Labels.of("radio", Integer.toString(index), "source", radio.source());
        gauge("radio_up", "Whether samples are arriving.", labels, radio.streaming() ? 1 : 0);
        SignalStatus signal = radio.signal();
        gauge(
                "radio_signal_ok",
                "Whether the samples vary and come at the right rate.",
                labels,
                signal.fault().isEmpty() ? 1 : 0);
        gauge("radio_level_dbfs", "Power of the whole band over 5 s.", labels, signal.levelDbfs());
        gauge("radio_clipped_ratio", "Share of samples at full scale over 5 s.", labels, signal.clippedShare());
        gauge("radio_crystal_error_ppm", "What the latest packets suggest adding to --ppm.", labels, signal.errorPpm());
        counter("radio_samples", "Samples that arrived.", labels, (double) radio.samples());
        counters(
                "radio_samples_missed",
                "Samples that the receiver did not see.",
                labels,
                "reason",
                Map.of("lost", radio.lostSamples(), "shed", radio.shedSamples()));
        counter("radio_discarded", "Malformed, repeated or late datagrams.", labels, (double)
                radio.discardedDatagrams());
        counter("radio_disconnects", "Times that the stream broke or stalled.", labels, (double) radio.disconnects());
        counter("radio_own_packets", "Packets that came from its own transmitter.", labels, (double)
                radio.ownPackets());
    }

    private void addServer(int index, ServerStatus server) {
        Labels labels = Labels.of("server", Integer.toString(index), "address", server.address());
        gauge("server_up", "Whether the server answers.", labels, server.connected() ? 1 : 0);
        gauge("server_queued", "Uplinks waiting for the server.", labels, server.queued());
        counters(
                "server_uplinks",
                "Uplinks that have left the queue.",
                labels,
                "result",
                Map.of(
                        "forwarded", server.forwarded(),
                        "unacknowledged", server.unacknowledged(),
                        "expired", server.expired(),
                        "overflowed", server.overflowed(),
                        "unsuitable", server.unsuitable()));
        counter("server_downlinks_refused", "Requests to transmit that could go in no window.", labels, (double)
                server.downlinksRefused());
        counter("server_malformed", "Server messages that were skipped.", labels, (double) server.malformed());
        counter("server_disconnects", "Times that a working link was lost.", labels, (double) server.disconnects());
    }

    private void addOutput(OutputStatus output) {
        Labels labels = Labels.of("output", output.name());
        gauge(
                "output_up",
                "Whether it takes all that comes.",
                labels,
                output.problem().isEmpty() ? 1 : 0);
        counter("output_dropped", "Packets or log lines that were left out.", labels, (double) output.dropped());
    }

    private void addTopic(TopicStatus topic) {
        for (TopicStatus.RadioLag lag : topic.radios()) {
            Labels labels = Labels.of("gateway_id", lag.gatewayId(), "radio", Integer.toString(lag.radio()));
            gauge("kafka_lag_seconds", "Age of the radio's newest record that has been read.", labels, lag.seconds());
        }
        topic.unreadRecords()
                .forEach((partition, count) -> gauge(
                        "kafka_lag_records",
                        "Records that wait in the broker.",
                        Labels.of("partition", partition.toString()),
                        count.doubleValue()));
        counter("kafka_bytes", "Size of the records that have been read.", Labels.EMPTY, (double) topic.bytes());
        counter("kafka_damaged_records", "Records that were skipped.", Labels.EMPTY, (double) topic.damagedRecords());
        counter("kafka_stale_frames", "Packets that were too old to forward.", Labels.EMPTY, (double)
                topic.staleFrames());
    }

    private void addDownlinks(TransmitStatus status) {
        for (int i = 0; i < status.transmitters().size(); i++) {
            TransmitStatus.TransmitterState transmitter = status.transmitters().get(i);
            Labels labels = Labels.of("transmitter", Integer.toString(i), "address", transmitter.name());
            gauge(
                    "transmitter_up",
                    "Whether it can send.",
                    labels,
                    transmitter.problem().isEmpty() ? 1 : 0);
        }
        gauge("downlinks_queued", "Downlinks waiting for their time.", Labels.EMPTY, status.queued());
        status.results()
                .forEach((result, count) -> counter(
                        "downlinks",
                        "Downlinks by how they ended.",
                        Labels.of("result", result.label()),
                        count.doubleValue()));
        for (TransmitStatus.BandUse use : status.bands()) {
            Labels labels = Labels.of(
                    "low", Long.toString(Math.round(use.band().span().lowHz())),
                    "high", Long.toString(Math.round(use.band().span().highHz())));
            gauge("band_airtime_seconds", "Time on air in the last hour, with what is queued.", labels, use.seconds());
            gauge("band_duty_cycle_used_ratio", "Share of the hour's allowance that is spent.", labels, use.share());
        }
    }

    private static MetricSnapshot margins(Margins margins) {
        ClassicHistogramBuckets buckets = ClassicHistogramBuckets.of(Margins.BOUNDS_SECONDS, margins.counts());
        return HistogramSnapshot.builder()
                .name(PREFIX + "downlink_margin_seconds")
                .help("How much later a downlink could have come and still been on time.")
                .dataPoint(HistogramSnapshot.HistogramDataPointSnapshot.builder()
                        .classicHistogramBuckets(buckets)
                        .sum(margins.sumSeconds())
                        .build())
                .build();
    }

    private void counters(String name, String help, Labels labels, String key, Map<String, Long> counts) {
        counts.forEach((value, count) -> counter(name, help, labels.add(key, value), count.doubleValue()));
    }

    private void counter(String name, String help, Labels labels, double value) {
        counters.computeIfAbsent(
                        name,
                        key -> CounterSnapshot.builder().name(PREFIX + key).help(help))
                .dataPoint(CounterDataPointSnapshot.builder()
                        .labels(labels)
                        .value(value)
                        .build());
    }

    private void gauge(String name, String help, Labels labels, double value) {
        gauges.computeIfAbsent(
                        name, key -> GaugeSnapshot.builder().name(PREFIX + key).help(help))
                .dataPoint(GaugeDataPointSnapshot.builder()
                        .labels(labels)
                        .value(value)
                        .build());
    }
}
