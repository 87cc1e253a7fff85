package org.chirpgate.internal.recording;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import org.chirpgate.AntennaLevel;
import org.chirpgate.AnyChannel;
import org.chirpgate.AnyPacket;
import org.chirpgate.FskStatistics;
import org.chirpgate.Receiver;
import org.chirpgate.Statistics;
import org.chirpgate.internal.channel.FskCounts;
import org.jspecify.annotations.Nullable;

/**
 * Plays a recording into receivers, one for each centre that it is tuned to. Each is told of the samples that it does
 * not get, so packet times count from the start of the recording, gaps included.
 */
public final class Playback implements AutoCloseable {
    /** A recording that hops among more centres than this has its receivers built again as it returns to them. */
    private static final int MAX_OPEN_RECEIVERS = 8;

    /** A pipe that trickles would otherwise be worked through in wastefully small batches. */
    private static final long FLUSH_NANOS = 20_000_000;

    private static final long POLL_NANOS = 200_000;

    /** The receiver of one centre, and how many of the recording's samples it has been given or told of. */
    private static final class TunedReceiver {
        final Receiver receiver;
        long position;

        TunedReceiver(Receiver receiver) {
            this.receiver = receiver;
        }
    }

    private final Recording recording;
    private final DoubleFunction<List<? extends AnyChannel>> channelsAt;
    private final ReceiverSettings settings;
    private final BiConsumer<AnyPacket, List<AntennaLevel>> listener;
    private final LinkedHashMap<Double, TunedReceiver> byCenter = new LinkedHashMap<>(16, 0.75f, true);
    private Statistics totals = Totals.NONE;
    private FskStatistics fskTotals = FskCounts.NONE;
    private @Nullable TunedReceiver current;
    private long lastFlushNanos = System.nanoTime();

    /**
     * Prepares to play.
     *
     * @param channelsAt gives the channels for a centre; captures with none are passed over
     */
    public Playback(
            Recording recording,
            DoubleFunction<List<? extends AnyChannel>> channelsAt,
            ReceiverSettings settings,
            BiConsumer<AnyPacket, List<AntennaLevel>> listener) {
        this.recording = recording;
        this.channelsAt = channelsAt;
        this.settings = settings;
        this.listener = listener;
    }

    /** Opens the receiver for a centre that has channels, and returns the name of its back end. */
    public String prepare(double centerHz) {
        return tuned(centerHz, channelsAt.apply(centerHz)).receiver.backend();
    }

    /** Pushes all that a reader gives, and shows each block to {@code watcher}. {@link #close} delivers the last packets. */
    public void play(SampleReader reader, Consumer<SampleReader> watcher) throws IOException {
        long captureStart = -1;
        while (reader.next()) {
            if (reader.capture().firstSample() != captureStart) {
                captureStart = reader.capture().firstSample();
                enter(
                        reader.capture().centerHz(),
                        reader.firstSample() + reader.capture().lostSamples());
            }
            if (current != null) {
                for (int radio = 0; radio < recording.radios(); radio++) {
                    current.receiver.push(radio, reader.samples(radio));
                }
                current.position += reader.count();
                flushIfDry(reader, current.receiver);
            }
            watcher.accept(reader);
        }
    }

    /** Returns the counts of all receivers. They are complete after {@link #close}. */
    public Statistics statistics() {
        return totals;
    }

    public FskStatistics fskStatistics() {
        return fskTotals;
    }

    @Override
    public void close() {
        List<TunedReceiver> open = new ArrayList<>(byCenter.values());
        byCenter.clear();
        open.forEach(this::retire);
    }

    private void enter(double centerHz, long position) {
        List<? extends AnyChannel> channels = channelsAt.apply(centerHz);
        if (current != null && (channels.isEmpty() || !current.equals(byCenter.get(centerHz)))) {
            for (int radio = 0; radio < recording.radios(); radio++) {
                current.receiver.drain(radio);
            }
        }
        current = channels.isEmpty() ? null : tuned(centerHz, channels);
        if (current != null && position > current.position) {
            for (int radio = 0; radio < recording.radios(); radio++) {
                current.receiver.skip(radio, position - current.position);
            }
            current.position = position;
        }
    }

    private TunedReceiver tuned(double centerHz, List<? extends AnyChannel> channels) {
        TunedReceiver known = byCenter.get(centerHz);
        if (known != null) {
            return known;
        }
        if (byCenter.size() == MAX_OPEN_RECEIVERS) {
            Map.Entry<Double, TunedReceiver> oldest = byCenter.pollFirstEntry();
            retire(oldest.getValue());
        }
        Receiver.Builder builder = settings.builder();
        for (int radio = 0; radio < recording.radios(); radio++) {
            builder.radio(recording.rateHz(), centerHz, recording.format(), recording.antennas(), channels);
        }
        TunedReceiver tuned = new TunedReceiver(builder.buildWithAntennas(listener));
        byCenter.put(centerHz, tuned);
        return tuned;
    }

    private void flushIfDry(SampleReader reader, Receiver receiver) throws IOException {
        while (reader.isDry()) {
            if (System.nanoTime() - lastFlushNanos >= FLUSH_NANOS) {
                receiver.flush();
                lastFlushNanos = System.nanoTime();
                return;
            }
            LockSupport.parkNanos(POLL_NANOS);
        }
    }

    private void retire(TunedReceiver tuned) {
        tuned.receiver.close();
        totals = Totals.sum(totals, tuned.receiver.statistics());
        fskTotals = FskCounts.sum(fskTotals, tuned.receiver.fskStatistics());
    }
}
