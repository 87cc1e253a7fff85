package org.chirpgate.internal.receive;

import java.util.ArrayList;
import java.util.List;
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

    /** For each thread. */
    private final List<Correlator> correlators = new ArrayList<>();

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
        List<BankPlan> plans = banks.stream().map(bank -> bank.feed().bank()).toList();
        List<SampleRing> rings = SampleRing.allOf(plans);
        while (correlators.size() < workers.threads()) {
            correlators.add(new Correlator(frontEnd.hostArithmetic(), rings));
        }
        for (RadioInput radio : radios) {
            for (BankInput bank : radio.banks()) {
                for (BankLayout.Member channel : bank.channels()) {
                    SampleRing ring = rings.get(receivers.size());
                    ChannelHistory history = new ChannelHistory(ring, correlators.getFirst());
                    receivers.add(new ChannelReceiver(bank.feed(), history, channel, techniques, counters));
                    radioOf.add(radio);
                }
            }
        }
        while (slots.size() < batchesInFlight) {
            List<List<PendingPacket>> packets = rings.stream()
                    .<List<PendingPacket>>map(ring -> new ArrayList<>())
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
        for (int i = 0, firstChannel = 0; i < banks.size(); i++) {
            banks.get(i).prepare(slot.batch(), i, firstChannel);
            firstChannel += banks.get(i).channels().size();
        }
        if (slot.batch().blocks() == 0) {
            return false;
        }
        frontEnd.submit(slot.batch());
        for (int i = 0; i < banks.size(); i++) {
            banks.get(i).consume(slot.batch().segment(i));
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
        frontEnd.collect(slot.batch(), channel, worker);
        long began = System.nanoTime();
        ChannelReceiver receiver = receivers.get(channel);
        receiver.process(slot.batch().channel(channel), correlators.get(worker));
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
