package org.chirpgate.internal.receive;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.chirpgate.FskStatistics;
import org.chirpgate.Packet;
import org.chirpgate.Radio;
import org.chirpgate.Statistics;
import org.chirpgate.internal.channel.Counters;
import org.chirpgate.internal.channel.Counters.Event;
import org.chirpgate.internal.channel.PendingPacket;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.kernels.BackendChoice;
import org.chirpgate.internal.kernels.BackendException;
import org.chirpgate.internal.kernels.Backends;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.FrontEnd;
import org.chirpgate.internal.kernels.Workers;
import org.chirpgate.internal.lora.Techniques;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The receiver behind {@code org.chirpgate.Receiver}, whose methods say what these do. */
public final class Pipeline implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Pipeline.class);
    private static final int MAX_RADIOS = 64;

    /** Shorter gaps become silence, which a frame can survive. Longer ones are left out, which costs no time. */
    private static final double MAX_FILLED_GAP_SECONDS = 0.05;

    /** Blocks of silence that bring a stream's last sample out of the filter bank. */
    private static final int DRAIN_BLOCKS = 2;

    /** Elapsed time due to each stage: on the CPU, its time averaged over the threads. {@code frameNanos} covers synchronization, demodulation and decoding. */
    public record StageTime(long channelizeNanos, long searchNanos, long frameNanos) {}

    private final List<RadioInput> radios;
    private final List<BankPlan> plans = new ArrayList<>();
    private final Counters counters = new Counters();

    private final Delivery delivery;
    private final Workers workers;
    private final Drive drive;
    private boolean mayFallBack;
    private boolean usable = true;
    private boolean closed;

    /** Hears LoRa alone, on a back end's default devices. */
    public Pipeline(List<Radio> radios, String backend, int threads, Techniques techniques, Consumer<Packet> listener) {
        this(
                radios.stream().map(RadioDescription::of).toList(),
                BackendChoice.of(backend),
                threads,
                techniques,
                heard -> listener.accept((Packet) heard.packet()));
    }

    public Pipeline(
            List<RadioDescription> radios,
            BackendChoice backend,
            int threads,
            Techniques techniques,
            Consumer<PendingPacket> listener) {
        this(
                radios,
                (banks, pool) -> Backends.open(
                        backend,
                        banks,
                        pool,
                        placement -> SpeedTrial.nanosPerSecond(radios, placement, threads, System::nanoTime)),
                backend.isAuto(),
                threads,
                techniques,
                listener);
    }

    /** Runs on the front end that {@code opener} gives and, if that fails and it {@code mayFallBack}, on the CPU. */
    public Pipeline(
            List<RadioDescription> described,
            BiFunction<List<BankPlan>, Workers, FrontEnd> opener,
            boolean mayFallBack,
            int threads,
            Techniques techniques,
            Consumer<PendingPacket> listener) {
        if (described.isEmpty() || described.size() > MAX_RADIOS) {
            throw new IllegalArgumentException(described.size() + " radios: give 1 to " + MAX_RADIOS);
        }
        this.mayFallBack = mayFallBack;

        delivery = new Delivery(listener);
        List<List<BankLayout>> layouts = new ArrayList<>();
        for (RadioDescription radio : described) {
            layouts.add(BankLayout.allOf(layouts.size(), radio));
            layouts.getLast().forEach(bank -> plans.addAll(bank.plans()));
        }
        workers = new Workers(threads);
        try {
            FrontEnd frontEnd = opener.apply(plans, workers);
            Pacing pacing = Pacing.of(frontEnd.onDevice(), threads, plans);
            radios = new ArrayList<>();
            for (RadioDescription radio : described) {
                List<BankInput> banks = layouts.get(radios.size()).stream()
                        .map(bank -> new BankInput(bank, pacing, frontEnd.hostArithmetic()))
                        .toList();
                radios.add(new RadioInput(radio, banks, counters, delivery));
            }
            drive = new Drive(frontEnd, workers, pacing.batchesInFlight(), radios, techniques, counters);
        } catch (RuntimeException | Error e) {
            workers.close();
            throw e;
        }
    }

    public void push(int radio, ByteBuffer samples) {
        RadioInput input = input(radio);
        counters.add(Event.SAMPLE, input.countBytes(samples.remaining()));
        int from = samples.position();
        for (int i = 0; i < input.banks().size(); i++) {
            BankFeed feed = input.banks().get(i).feed();
            samples.position(from);
            while (samples.hasRemaining()) {
                feed.offer(samples);
                if (feed.full()) {
                    work(false);
                }
            }
        }
        delivery.rethrow();
    }

    public void skip(int radio, long samples) {
        if (samples < 0) {
            throw new IllegalArgumentException("cannot skip " + samples + " samples: time only runs forwards");
        }
        RadioInput input = input(radio);
        counters.add(Event.SKIPPED_SAMPLE, samples);
        if (samples > 0) {
            input.dropPartialSample();
        }
        if (samples > MAX_FILLED_GAP_SECONDS * input.rateHz()) {
            drain(input);
            input.banks().forEach(bank -> bank.feed().shiftTime(samples));
        } else {
            input.banks().forEach(bank -> fill(bank.feed(), samples));
        }
        delivery.rethrow();
    }

    public void flush() {
        requireUsable();
        work(true);
        delivery.rethrow();
    }

    public void drain(int radio) {
        drain(input(radio));
        delivery.rethrow();
    }

    /** Starts on all whole blocks. Unless it is to {@code finish} them, it may leave the last to the other threads. */
    private void work(boolean finish) {
        boolean more = true;
        while (more) {
            try {
                more = drive.step(finish);
            } catch (RuntimeException | Error e) {
                recover(e);
            }
            for (int i = 0; i < radios.size(); i++) {
                radios.get(i).release();
            }
        }
    }

    private void drain(RadioInput input) {
        if (!input.takeUndrained()) {
            // The silence of short gaps may still be under way.
            work(true);
            return;
        }
        input.banks().forEach(bank -> fill(bank.feed(), drainSamples(bank)));
        work(true);
        try {
            drive.drain(input);
        } catch (RuntimeException | Error e) {
            recover(e);
        }
        input.banks().forEach(bank -> bank.feed().shiftTime(-drainSamples(bank)));
        input.ghosts().release(Double.POSITIVE_INFINITY);
    }

    public String backend() {
        return drive.frontEnd().description();
    }

    public Statistics statistics() {
        return counters.snapshot();
    }

    public FskStatistics fskStatistics() {
        return counters.fskSnapshot();
    }

    /** Returns the time so far. Call it after {@link #flush}, when no thread is at work. */
    public StageTime stageTime() {
        return drive.stageTime();
    }

    @Override
    public void close() {
        delivery.requireOutside();
        if (closed) {
            return;
        }
        try {
            for (int radio = 0; usable && radio < radios.size(); radio++) {
                drain(radios.get(radio));
            }
        } finally {
            closed = true;
            usable = false;
            drive.settle();
            workers.close();
            release(drive.frontEnd());
        }
        delivery.rethrow();
    }

    private static long drainSamples(BankInput bank) {
        return (long) DRAIN_BLOCKS * bank.feed().bank().blockSamples();
    }

    /** Puts silence in front of any part of a sample, whose other bytes may still come. */
    private void fill(BankFeed feed, long samples) {
        ByteBuffer partial = feed.takePartialSample();
        for (long left = samples; left > 0; ) {
            left -= feed.offerSilence(left);
            if (feed.full()) {
                work(false);
            }
        }
        feed.offer(partial);
    }

    /**
     * Where a device may be given up, the CPU takes over its batches, and the frames in flight go on. Any other failure ends
     * the receiver, once it has delivered what it had.
     */
    private void recover(Throwable failure) {
        if (mayFallBack && failure instanceof BackendException) {
            mayFallBack = false;
            FrontEnd failed = drive.frontEnd();
            drive.switchTo(Backends.open(Backends.cpu(), plans, workers));
            release(failed);
            LOG.warn("{}; going on with {}", failure.getMessage(), backend());
            return;
        }
        usable = false;
        drive.abandon();
        radios.forEach(radio -> radio.ghosts().release(Double.POSITIVE_INFINITY));
        Workers.rethrow(failure);
    }

    private static void release(FrontEnd frontEnd) {
        try {
            frontEnd.close();
        } catch (BackendException e) {
            LOG.warn("{} did not close cleanly: {}", frontEnd.description(), e.getMessage());
        }
    }

    private RadioInput input(int radio) {
        requireUsable();
        if (radio < 0 || radio >= radios.size()) {
            throw new IllegalArgumentException("there is no radio " + radio + ": give 0 to " + (radios.size() - 1));
        }
        return radios.get(radio);
    }

    private void requireUsable() {
        delivery.requireOutside();
        if (!usable) {
            throw new IllegalStateException(closed ? "the receiver is closed" : "the receiver has failed");
        }
    }
}
