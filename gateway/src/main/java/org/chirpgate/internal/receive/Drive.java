package org.chirpgate.internal.receive;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.channel.Counters;
import org.chirpgate.internal.channel.PendingPacket;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.ChannelJobs;
import org.chirpgate.internal.kernels.FrontEnd;
import org.chirpgate.internal.kernels.Stopwatch;
import org.chirpgate.internal.kernels.Workers;
import org.chirpgate.internal.kernels.cpu.Correlator;
import org.chirpgate.internal.kernels.cpu.SampleRing;
import org.chirpgate.internal.lora.Techniques;

/**
 * Takes batches through the front end and then through every channel's receiver. A batch is <em>submitted</em> by the
 * caller, <em>published</em> to the threads once the front end is done with it, and <em>retired</em> when every channel has
 * finished it. Each channel goes at its own pace, and the caller helps whenever it would otherwise wait.
 */
final class Drive {
    /**
     * A batch and what comes of it.
     *
     * @param packets for each channel
     * @param doneSeconds for each radio, the time up to which this batch gives every channel its samples
     */
    private record Slot(Batch batch, List<List<PendingPacket>> packets, double[] doneSeconds) {}

    private final Workers workers;
    private final List<RadioInput> radios;
    private final List<BankInput> banks = new ArrayList<>();
    private final List<ChannelReceiver> receivers = new ArrayList<>();

    /** For each channel. */
    private final List<RadioInput> radioOf = new ArrayList<>();

    /** For each thread, one for each antenna. */
    private final List<List<Correlator>> correlators = new ArrayList<>();

    private final List<Slot> slots = new ArrayList<>();
    private final ChannelJobs jobs;
    private final Stopwatch frames;
    private volatile FrontEnd frontEnd;
    private long submitted;
    private long published;
    private long retired;

    Drive(
            FrontEnd frontEnd,
            Workers workers,
            int batchesInFlight,
            List<RadioInput> radios,
            Techniques techniques,
            Counters counters) {
        this.frontEnd = frontEnd;
        this.workers = workers;
        this.radios = radios;
        radios.forEach(radio -> banks.addAll(radio.banks()));
        List<BankPlan> plans =
                banks.stream().flatMap(bank -> bank.plans().stream()).toList();
        List<SampleRing> rings = SampleRing.allOf(plans);
        int antennas = banks.stream().mapToInt(BankInput::antennas).max().orElseThrow();
        while (correlators.size() < workers.threads()) {
            correlators.add(Stream.generate(() -> new Correlator(frontEnd.hostArithmetic(), rings))
                    .limit(antennas)
                    .toList());
        }
        int firstStream = 0;
        for (RadioInput radio : radios) {
            for (BankInput bank : radio.banks()) {
                for (int i = 0; i < bank.channels().size(); i++) {
                    List<ChannelReceiver.Antenna> own = new ArrayList<>();
                    while (own.size() < bank.antennas()) {
                        int stream = firstStream + own.size() * bank.channels().size() + i;
                        Correlator correlator = correlators.getFirst().get(own.size());
                        own.add(new ChannelReceiver.Antenna(stream, new ChannelHistory(rings.get(stream), correlator)));
                    }
                    receivers.add(new ChannelReceiver(
                            bank.feed(), own, bank.channels().get(i), techniques, counters));
                    radioOf.add(radio);
                }
                firstStream += bank.antennas() * bank.channels().size();
            }
        }
        while (slots.size() < batchesInFlight) {
            List<List<PendingPacket>> packets = receivers.stream()
                    .<List<PendingPacket>>map(receiver -> new ArrayList<>())
                    .toList();
            slots.add(new Slot(new Batch(plans, rings), packets, new double[radios.size()]));
        }
        frames = new Stopwatch(workers.threads());
        jobs = new ChannelJobs(workers, receivers.size(), this::receive);
    }

    FrontEnd frontEnd() {
        return frontEnd;
    }

    Pipeline.StageTime stageTime() {
        FrontEnd.Time time = frontEnd.time();
        return new Pipeline.StageTime(time.channelizeNanos(), time.searchNanos(), frames.nanos());
    }

    /**
     * Submits a batch or retires one, and returns whether there was either to do.
     *
     * @param finish whether to wait for batches that could be left to the device and the other threads
     */
    boolean step(boolean finish) {
        while (published < submitted && frontEnd.isDone(slot(published).batch())) {
            publish();
        }
        boolean due = retired < jobs.finished() || submitted - retired == slots.size();
        if (!due && submit()) {
            return true;
        }
        if (retired == submitted || !(due || finish)) {
            return false;
        }
        if (published == retired) {
            publish();
        }
        jobs.await(retired + 1);
        retire();
        return true;
    }

    /** Submits the whole blocks of every bank, and returns whether there were any. */
    private boolean submit() {
        Slot slot = slot(submitted);
        for (int i = 0, firstBank = 0, firstChannel = 0; i < banks.size(); i++) {
            BankInput bank = banks.get(i);
            bank.prepare(slot.batch(), firstBank, firstChannel);
            firstBank += bank.antennas();
            firstChannel += bank.antennas() * bank.channels().size();
        }
        if (slot.batch().blocks() == 0) {
            return false;
        }
        frontEnd.submit(slot.batch());
        for (int i = 0, firstBank = 0; i < banks.size(); i++) {
            banks.get(i).consume(slot.batch(), firstBank);
            firstBank += banks.get(i).antennas();
        }
        for (int i = 0; i < radios.size(); i++) {
            slot.doneSeconds()[i] = radios.get(i).fedSeconds();
        }
        submitted++;
        return true;
    }

    private void publish() {
        frontEnd.await(slot(published).batch());
        published++;
        jobs.publish();
    }

    /** One channel's job for one batch. */
    private void receive(int channel, long number, int worker) {
        Slot slot = slot(number);
        ChannelReceiver receiver = receivers.get(channel);
        receiver.collect(frontEnd, slot.batch(), worker);
        long began = System.nanoTime();
        receiver.process(slot.batch(), correlators.get(worker));
        if (!receiver.packets().isEmpty()) {
            slot.packets().get(channel).addAll(receiver.packets());
            receiver.packets().clear();
        }
        frames.add(worker, began);
    }

    private void retire() {
        Slot slot = slot(retired++);
        takePackets(slot);
        for (int i = 0; i < radios.size(); i++) {
            radios.get(i).setDoneSeconds(slot.doneSeconds()[i]);
        }
    }

    /** Finishes what can be finished on a radio's channels with no more samples. No batch may be in flight. */
    void drain(RadioInput radio) {
        workers.run(receivers.size(), (channel, worker) -> {
            if (radioOf.get(channel).equals(radio)) {
                receivers.get(channel).drain(correlators.get(worker));
            }
        });
        takeLoosePackets();
    }

    /** Hands another front end the batches that a device did not finish. Only the search's recent votes are lost. */
    void switchTo(FrontEnd next) {
        jobs.settle();
        frontEnd = next;
        for (long number = published; number < submitted; number++) {
            next.submit(slot(number).batch());
        }
    }

    /** Returns once no thread is at work. */
    void settle() {
        jobs.settle();
    }

    /** Gives up the frames in flight after a failure, and passes on all that was decoded. */
    void abandon() {
        jobs.settle();
        slots.forEach(this::takePackets);
        receivers.forEach(ChannelReceiver::abandon);
        takeLoosePackets();
    }

    private void takePackets(Slot slot) {
        for (int i = 0; i < receivers.size(); i++) {
            radioOf.get(i).ghosts().take(slot.packets().get(i));
        }
    }

    private void takeLoosePackets() {
        for (int i = 0; i < receivers.size(); i++) {
            radioOf.get(i).ghosts().take(receivers.get(i).packets());
        }
    }

    private Slot slot(long number) {
        return slots.get((int) (number % slots.size()));
    }
}
