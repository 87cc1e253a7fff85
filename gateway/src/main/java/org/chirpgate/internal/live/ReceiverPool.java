package org.chirpgate.internal.live;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.chirpgate.AntennaLevel;
import org.chirpgate.AnyPacket;
import org.chirpgate.FskStatistics;
import org.chirpgate.Receiver;
import org.chirpgate.Statistics;
import org.chirpgate.internal.channel.FskCounts;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.recording.ReceiverSettings;
import org.chirpgate.internal.recording.Totals;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Receivers for radios that come and go. A receiver's bands are fixed, so none is ever rebuilt: each of its radios is a
 * <em>slot</em>, which a newcomer with the same band and channels can lease once it is free. Newcomers that find no
 * slot share a new receiver, and so its batches. A receiver is closed when all its slots are free.
 *
 * <p>It is for one thread, but for {@link #backend} and the counts.
 */
public final class ReceiverPool implements AutoCloseable {
    /** As many as one receiver takes. */
    private static final int MAX_SLOTS = 64;

    /**
     * A kind of radio that keeps coming gets slots ahead of need, or each would have batches of its own. Eight radios
     * make a batch of 64 channels with a usual plan, and a free slot costs as much memory as a leased one.
     */
    private static final int MAX_SLOTS_AHEAD = 8;

    /** One radio of a receiver. */
    private static final class Slot {
        private final RadioDescription radio;
        private @Nullable Receiver receiver;
        private int index;
        private @Nullable Lease lease;

        /** Pushed or skipped, under all its leases. */
        private long samples;

        Slot(RadioDescription radio) {
            this.radio = radio;
        }
    }

    private record Member(Receiver receiver, List<Slot> slots) {}

    /** The open receivers, with the counts of those that have been closed. */
    private record State(List<Member> members, Statistics closed, FskStatistics closedFsk) {}

    private final ReceiverSettings settings;

    /** Slots that are leased, and wait for {@link #open} to give them a receiver. */
    private final List<Slot> unopened = new ArrayList<>();

    private volatile State state = new State(List.of(), Totals.NONE, FskCounts.NONE);
    private volatile String lastBackend = "none yet";

    public ReceiverPool(ReceiverSettings settings) {
        this.settings = settings;
    }

    /** Makes room for a radio. Its samples may follow after {@link #open}. */
    public Lease lease(RadioDescription radio, BiConsumer<AnyPacket, List<AntennaLevel>> listener) {
        Slot slot =
                slotsFor(radio).filter(each -> each.lease == null).findFirst().orElse(null);
        if (slot == null) {
            slot = new Slot(radio);
            unopened.add(slot);
        }
        Lease lease = new Lease(slot, listener);
        slot.lease = lease;
        return lease;
    }

    private Stream<Slot> slotsFor(RadioDescription radio) {
        return state.members().stream()
                .flatMap(member -> member.slots().stream())
                .filter(slot -> slot.radio.equals(radio));
    }

    /** Closes the receivers that no radio uses, and builds those that new leases need. */
    public void open() {
        for (Member member : state.members()) {
            if (member.slots().stream().allMatch(slot -> slot.lease == null)) {
                close(member);
            }
        }
        while (!unopened.isEmpty()) {
            List<Slot> first = unopened.subList(0, Math.min(unopened.size(), MAX_SLOTS));
            build(withSlotsAhead(first));
            first.clear();
        }
    }

    /** Doubles the slots of each kind of radio, within the limits. */
    private List<Slot> withSlotsAhead(List<Slot> leased) {
        List<Slot> slots = new ArrayList<>(leased);
        for (RadioDescription radio :
                leased.stream().map(slot -> slot.radio).distinct().toList()) {
            long wanted = Math.min(slotsFor(radio).count(), MAX_SLOTS_AHEAD);
            long count =
                    leased.stream().filter(slot -> slot.radio.equals(radio)).count();
            for (; count < wanted && slots.size() < MAX_SLOTS; count++) {
                slots.add(new Slot(radio));
            }
        }
        return slots;
    }

    private void build(List<Slot> slots) {
        Receiver.Builder builder = settings.builder();
        slots.forEach(slot -> slot.radio.addTo(builder));
        Receiver receiver = builder.buildWithAntennas((packet, antennas) ->
                Objects.requireNonNull(slots.get(packet.radio()).lease).listener.accept(packet, antennas));
        for (int i = 0; i < slots.size(); i++) {
            slots.get(i).receiver = receiver;
            slots.get(i).index = i;
        }
        if (!receiver.backend().equals(lastBackend)) {
            lastBackend = receiver.backend();
            LoggerFactory.getLogger(ReceiverPool.class).info("back end: {}", lastBackend);
        }
        List<Member> members = new ArrayList<>(state.members());
        members.add(new Member(receiver, slots));
        state = new State(members, state.closed(), state.closedFsk());
    }

    private void close(Member member) {
        Receiver receiver = member.receiver();
        try {
            receiver.close();
        } finally {
            lastBackend = receiver.backend();
            state = new State(
                    state.members().stream()
                            .filter(each -> !each.equals(member))
                            .toList(),
                    Totals.sum(state.closed(), receiver.statistics()),
                    FskCounts.sum(state.closedFsk(), receiver.fskStatistics()));
        }
    }

    /** Works through what all radios have pushed. */
    public void flush() {
        state.members().forEach(member -> member.receiver().flush());
    }

    /** Returns the number of open receivers. */
    int receivers() {
        return state.members().size();
    }

    /** Returns the back end of the newest receiver. */
    public String backend() {
        List<Member> members = state.members();
        return members.isEmpty() ? lastBackend : members.getLast().receiver().backend();
    }

    /** Returns the counts of all receivers so far. */
    public Statistics statistics() {
        State now = state;
        return now.members().stream()
                .map(member -> member.receiver().statistics())
                .reduce(now.closed(), Totals::sum);
    }

    public FskStatistics fskStatistics() {
        State now = state;
        return now.members().stream()
                .map(member -> member.receiver().fskStatistics())
                .reduce(now.closedFsk(), FskCounts::sum);
    }

    /** Delivers every frame that is complete. If a receiver fails at that, the others are closed all the same. */
    @Override
    public void close() {
        if (!state.members().isEmpty()) {
            try {
                close(state.members().getFirst());
            } finally {
                close();
            }
        }
    }

    /** One radio's use of a slot. The methods that {@link Receiver} also has do the same as there. */
    public final class Lease implements AutoCloseable {
        private final Slot slot;
        private final BiConsumer<AnyPacket, List<AntennaLevel>> listener;
        private final long firstSample;

        private Lease(Slot slot, BiConsumer<AnyPacket, List<AntennaLevel>> listener) {
            this.slot = slot;
            this.listener = listener;
            firstSample = slot.samples;
        }

        /** Returns the count at which this radio's samples begin, as the times of its packets have it. */
        public long firstSample() {
            return firstSample;
        }

        /** Takes whole samples. */
        public void push(ByteBuffer samples) {
            slot.samples += samples.remaining() / slot.radio.bytesPerSample();
            receiver().push(slot.index, samples);
        }

        public void skip(long samples) {
            if (samples > 0) {
                slot.samples += samples;
                receiver().skip(slot.index, samples);
            }
        }

        public void drain() {
            receiver().drain(slot.index);
        }

        private Receiver receiver() {
            if (slot.receiver == null || !equals(slot.lease)) {
                throw new IllegalStateException("a radio is used outside its lease");
            }
            return slot.receiver;
        }

        /** Drains the radio and frees its slot. */
        @Override
        public void close() {
            if (!unopened.remove(slot)) {
                drain();
            }
            slot.lease = null;
        }
    }
}
