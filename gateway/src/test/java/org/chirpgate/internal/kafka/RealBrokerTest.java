package org.chirpgate.internal.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.chirpgate.Jvm;
import org.chirpgate.internal.cli.Main;
import org.chirpgate.internal.kafka.feed.Feed;
import org.chirpgate.internal.kafka.worker.Worker;
import org.chirpgate.internal.kernels.BackendChoice;
import org.chirpgate.internal.live.ForwardFilter;
import org.chirpgate.internal.live.GatewaySettings;
import org.chirpgate.internal.radio.Tap;
import org.chirpgate.internal.rehearsal.LoopbackServer;
import org.chirpgate.internal.rehearsal.Rxpk;
import org.chirpgate.internal.server.Eui;
import org.chirpgate.internal.transmit.TransmitSettings;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Feeds and workers against a real broker. Each step waits for what the last one should cause, not for a time. */
class RealBrokerTest {
    private static final long FIRST_ID = 0x0016c001ff000001L;
    private static final List<BusyRadio> RADIOS = BusyRadio.several(8);

    @TempDir
    static Path folder;

    private static Broker broker;

    private final Queue<Rxpk> forwarded = new ConcurrentLinkedQueue<>();
    private final LoopbackServer server = new LoopbackServer(forwarded::add);
    private final List<Jvm> workers = new ArrayList<>();
    private final List<Feed> feeds = new ArrayList<>();
    private final AtomicIntegerArray newestPeriods = new AtomicIntegerArray(RADIOS.size());
    private volatile boolean finishing;

    RealBrokerTest() throws IOException {}

    @BeforeAll
    static void startBroker() throws Exception {
        broker = new Broker(folder);
        broker.createTopic("air", 4);
        broker.createTopic("damaged", 1);
    }

    @AfterAll
    static void killBroker() {
        broker.close();
    }

    @AfterEach
    void stop() {
        finishing = true;
        feeds.forEach(Feed::stop);
        workers.forEach(Jvm::close);
        server.close();
    }

    /** No frame grows too old for it, however slow the machine. */
    private Jvm startWorker(String topic) throws IOException {
        Jvm worker = Jvm.start(
                Files.createTempFile(folder, "worker", ".log"),
                List.of("@../config/jvm.options", "-Xmx512m"),
                Main.class,
                "run",
                "--source=" + broker.secure(topic, Broker.PASSWORD) + "&max_age=3600&group=" + topic,
                "--forward=" + server.uri(),
                "--backend=vector",
                "--threads=1",
                "--http=0",
                "--json");
        workers.add(worker);
        return worker;
    }

    private void await(String what, BooleanSupplier condition) {
        long deadline = System.nanoTime() + 240_000_000_000L;
        while (!condition.getAsBoolean()) {
            assertThat(System.nanoTime())
                    .as(() -> what + "\n"
                            + workers.stream()
                                    .map(worker -> worker.output().replaceAll("(?m)^\\{.*\n", ""))
                                    .collect(Collectors.joining("\n")))
                    .isLessThan(deadline);
            LockSupport.parkNanos(200_000_000);
        }
    }

    private static boolean decodes(Jvm worker) {
        return worker.output().contains("\"gateway\":\"0016c001ff");
    }

    private static byte[] payload(Rxpk uplink) {
        return Base64.getDecoder().decode(uplink.data());
    }

    private List<Integer> periods(BusyRadio radio) {
        return forwarded.stream()
                .filter(uplink -> uplink.gatewayId().value() == FIRST_ID + radio.number())
                .map(uplink -> BusyRadio.periodOf(payload(uplink)))
                .toList();
    }

    /** Waits until the server has, from every radio, a frame that is yet to be sent. */
    private void awaitFreshFrames(String after) {
        List<Integer> begun = RADIOS.stream().map(this::newestPeriod).toList();
        await(
                "frames after " + after,
                () -> RADIOS.stream().allMatch(radio -> newestForwarded(radio) > begun.get(radio.number())));
    }

    private int newestPeriod(BusyRadio radio) {
        return newestPeriods.get(radio.number());
    }

    private int newestForwarded(BusyRadio radio) {
        return periods(radio).stream().reduce(-1, Math::max);
    }

    /** Plays a radio into a feed of its own. */
    private FutureTask<Void> startFeed(BusyRadio radio) throws IOException {
        ServerSocket socket = Tap.listen(0);
        Feed feed = new Feed(
                List.of(BusyRadio.setup(socket)),
                new Eui(FIRST_ID + radio.number()),
                TopicAddress.ofFeed(
                        radio.number() == 0
                                ? broker.secure("air", Broker.PASSWORD)
                                : "kafka://" + broker.plain() + "/air"));
        feeds.add(feed);
        FutureTask<Void> running = Background.start(feed::run);
        return Background.start(() -> {
            try (socket;
                    Socket link = socket.accept()) {
                play(radio, link);
            }
            Tap.await(() -> feed.counts().publishedSamples() >= (newestPeriod(radio) + 1L) * BusyRadio.PERIOD_SAMPLES);
            feed.stop();
            running.get();
        });
    }

    /**
     * Plays in halves of a period, which cut each frame. Far ahead of the server it slows down, though not so much as to
     * stall, so that a busy machine still catches up.
     */
    private void play(BusyRadio radio, Socket link) throws IOException, InterruptedException {
        for (int period = 0; !finishing; period++) {
            newestPeriods.set(radio.number(), period);
            byte[] samples = radio.samples(period).array();
            boolean ahead = period > 20 + newestForwarded(radio);
            for (int half = 0; half < 2; half++) {
                link.getOutputStream().write(samples, half * samples.length / 2, samples.length / 2);
                Thread.sleep(ahead ? 400 : 100);
            }
        }
    }

    @Test
    void eightRadiosLoseNoFrameToAKilledWorkerItsReturnOrAKilledBroker() throws Exception {
        Jvm survivor = startWorker("air");
        Jvm victim = startWorker("air");
        await(
                "both workers",
                () -> workers.stream().allMatch(each -> each.output().contains("partitions of")));
        List<FutureTask<Void>> playing = new ArrayList<>();
        for (BusyRadio radio : RADIOS) {
            playing.add(startFeed(radio));
        }
        await("radios on both workers", () -> decodes(survivor) && decodes(victim));
        await(
                "more air than a handover replays",
                () -> RADIOS.stream().allMatch(each -> periods(each).size() > 30));

        victim.close();
        awaitFreshFrames("the worker's death");

        Jvm successor = startWorker("air");
        await("radios on the restarted worker", () -> decodes(successor));
        awaitFreshFrames("the worker's return");

        broker.close();
        broker.start();
        awaitFreshFrames("the broker's return");

        finishing = true;
        for (FutureTask<Void> radio : playing) {
            radio.get();
        }
        await("the last frames", () -> RADIOS.stream().allMatch(each -> newestForwarded(each) == newestPeriod(each)));
        for (Jvm worker : List.of(survivor, successor)) {
            worker.process().destroy();
            assertThat(worker.process().waitFor()).as(worker::output).isZero();
        }

        assertThat(feeds).allMatch(feed -> feed.counts().shedSamples() == 0);
        for (BusyRadio radio : RADIOS) {
            assertThat(periods(radio).stream().distinct().sorted())
                    .containsExactlyElementsOf(IntStream.rangeClosed(0, newestPeriod(radio))
                            .boxed()
                            .toList());
        }
        for (Rxpk uplink : forwarded) {
            BusyRadio radio = RADIOS.get((int) (uplink.gatewayId().value() - FIRST_ID));
            int period = BusyRadio.periodOf(payload(uplink));
            assertThat(payload(uplink)).isEqualTo(radio.payload(period));
            assertThat((double) uplink.tmst()).isCloseTo(radio.endMicros(period), within(4.0));
        }
        int frames = RADIOS.stream().mapToInt(radio -> newestPeriod(radio) + 1).sum();
        System.out.println(frames + " frames and " + (forwarded.size() - frames) + " repeats");
    }

    @Test
    void aRecordingIsFedAndDecodedPastDamagedRecords() throws Exception {
        try (KafkaProducer<String, String> other = new KafkaProducer<>(
                Map.of("bootstrap.servers", broker.plain()), new StringSerializer(), new StringSerializer())) {
            other.send(new ProducerRecord<>("damaged", "to be spoilt on the disk"))
                    .get();
            other.send(new ProducerRecord<>("damaged", "from another program")).get();
        }
        try (RandomAccessFile log =
                new RandomAccessFile(broker.segment("damaged").toFile(), "rw")) {
            // The length of the first record follows its batch's header.
            log.seek(61);
            log.write(0x7e);
        }
        BusyRadio radio = RADIOS.getFirst();
        Path air = Files.createFile(folder.resolve("air.cs8"));
        for (int period = 0; period < 3; period++) {
            Files.write(air, radio.samples(period).array(), StandardOpenOption.APPEND);
        }
        Jvm worker = startWorker("damaged");
        assertThat(Main.run(
                        "feed",
                        "--source=" + air + "?rate=125k&center=868.1M&format=cs8",
                        "--channel=868.1M",
                        "--sf=9",
                        "--rssi-offset=-100",
                        "--gateway-id=" + new Eui(FIRST_ID),
                        "--to=kafka://" + broker.plain() + "/damaged"))
                .isZero();
        await("three frames", () -> periods(radio).size() == 3);
        assertThat(periods(radio)).containsExactly(0, 1, 2);
        assertThat(forwarded).allMatch(uplink -> uplink.rssiDbm() > -125 && uplink.rssiDbm() < -115);

        Matcher page = Pattern.compile("status page at (\\S+)").matcher(worker.output());
        assertThat(page.find()).isTrue();
        await(
                "the lags",
                () -> get(page.group(1) + "metrics").contains("chirpgate_kafka_lag_records{partition=\"0\"} 0"));
        await("the lags", () -> get(page.group(1) + "metrics").contains("chirpgate_kafka_lag_seconds{gateway_id="));
        assertThat(get(page.group(1) + "metrics")).contains("chirpgate_kafka_damaged_records_total 2");
        assertThat(get(page.group(1) + "page-data")).contains("/damaged");
        assertThat(worker.output())
                .contains("only receives", "skipped a record of partition 0 at offset 0")
                .doesNotContain(Broker.PASSWORD, "\tat ");
    }

    private static String get(String url) {
        try (InputStream in = URI.create(url).toURL().openStream()) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }

    @Test
    void aWrongPasswordEndsAFeedAndAWorkerWithItsCause() throws Exception {
        String address = broker.secure("air", "guess");
        Worker worker = new Worker(
                new GatewaySettings(
                        List.of(),
                        List.of(),
                        ForwardFilter.DEFAULT,
                        "",
                        null,
                        BackendChoice.of("vector"),
                        1,
                        TransmitSettings.NONE),
                TopicAddress.ofWorker(address),
                (gatewayId, uplink) -> {});
        assertThatIOException()
                .isThrownBy(() -> worker.run(false))
                .withMessageContaining("Invalid username or password");
        try (ServerSocket radio = Tap.listen(0)) {
            Feed feed = new Feed(List.of(BusyRadio.setup(radio)), new Eui(1), TopicAddress.ofFeed(address));
            Background.start(() -> radio.accept().getOutputStream().write(new byte[1000]));
            assertThatIOException().isThrownBy(feed::run).withMessageContaining("Invalid username or password");
        }
    }
}
