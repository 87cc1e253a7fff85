package org.chirpgate.internal.live;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.chirpgate.AnyPacket;
import org.chirpgate.FskStatistics;
import org.chirpgate.Packet;
import org.chirpgate.Receiver;
import org.chirpgate.Statistics;
import org.chirpgate.internal.channel.FskCounts;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.radio.SampleBlock;
import org.chirpgate.internal.recording.ReceiverSettings;
import org.chirpgate.internal.recording.Totals;
import org.chirpgate.internal.server.Uplink;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The one receiver of all radios. A receiver's bands are fixed, so this builds another when one changes. */
final class SharedReceiver implements AutoCloseable {
    private final List<LiveRadio> radios;
    private final GatewaySettings settings;
    private final Consumer<Uplink> listener;

    /** The radios that have channels, in the receiver's order. */
    private final List<LiveRadio> hearing = new ArrayList<>();

    /** The receiver in use, if any, with the counts and the back end of those before it. */
    private record State(@Nullable Receiver receiver, Statistics earlier, FskStatistics earlierFsk, String backend) {}

    /** Packets passed on. The receiver's own counts include those that the gateway's transmissions give. */
    private record Delivered(AtomicLong good, AtomicLong bad) {}

    private final Delivered lora = new Delivered(new AtomicLong(), new AtomicLong());
    private final Delivered fsk = new Delivered(new AtomicLong(), new AtomicLong());

    private volatile State state;

    SharedReceiver(List<LiveRadio> radios, GatewaySettings settings, Consumer<Uplink> listener) {
        this.radios = radios;
        this.settings = settings;
        this.listener = listener;
        state = new State(null, Totals.NONE, FskCounts.NONE, "none yet");
    }

    /** Delivers what is complete, lets {@code change} configure radios, and goes on with their new bands. */
    void rebuild(Runnable change) {
        close();
        radios.forEach(LiveRadio::rebase);
        change.run();
        Receiver.Builder builder = new ReceiverSettings(settings.backend(), settings.threads()).builder();
        for (LiveRadio live : radios) {
            RadioDescription radio = live.radio();
            if (radio != null) {
                radio.addTo(builder);
                hearing.add(live);
            }
        }
        if (!hearing.isEmpty()) {
            Receiver receiver = builder.build(this::deliver, this::deliver);
            if (!receiver.backend().equals(state.backend())) {
                LoggerFactory.getLogger(SharedReceiver.class).info("back end: {}", receiver.backend());
            }
            state = new State(receiver, state.earlier(), state.earlierFsk(), state.backend());
        }
    }

    private void deliver(AnyPacket packet) {
        Uplink uplink = hearing.get(packet.radio()).uplink(packet);
        if (radios.stream().noneMatch(radio -> radio.claims(uplink.packet()))) {
            Delivered counts = packet instanceof Packet ? lora : fsk;
            (packet.crc() == Packet.Crc.BAD ? counts.bad() : counts.good()).incrementAndGet();
            listener.accept(uplink);
        }
    }

    void push(LiveRadio radio, SampleBlock block) {
        Receiver receiver = state.receiver();
        int index = hearing.indexOf(radio);
        if (receiver != null && index >= 0) {
            if (block.missingBefore() > 0) {
                receiver.skip(index, block.missingBefore());
            }
            receiver.push(index, block.bytes());
        }
    }

    void drain(LiveRadio radio) {
        Receiver receiver = state.receiver();
        if (receiver != null && hearing.contains(radio)) {
            receiver.drain(hearing.indexOf(radio));
        }
    }

    void flush() {
        Receiver receiver = state.receiver();
        if (receiver != null) {
            receiver.flush();
        }
    }

    /** Is safe on any thread. */
    String backend() {
        State now = state;
        return now.receiver() == null ? now.backend() : now.receiver().backend();
    }

    /** Returns the counts of all receivers so far, on any thread. */
    Statistics statistics() {
        State now = state;
        Statistics all = now.receiver() == null
                ? now.earlier()
                : Totals.sum(now.earlier(), now.receiver().statistics());
        return new Statistics(
                all.samples(),
                all.skippedSamples(),
                all.candidates(),
                all.synchronizedFrames(),
                all.badHeaders(),
                lora.good().get(),
                lora.bad().get(),
                all.truncatedFrames(),
                all.duplicates(),
                all.overflows());
    }

    FskStatistics fskStatistics() {
        State now = state;
        FskStatistics all = now.receiver() == null
                ? now.earlierFsk()
                : FskCounts.sum(now.earlierFsk(), now.receiver().fskStatistics());
        return new FskCounts(
                all.candidates(),
                all.synchronizedFrames(),
                fsk.good().get(),
                fsk.bad().get(),
                all.truncatedFrames(),
                all.duplicates());
    }

    @Override
    public void close() {
        Receiver receiver = state.receiver();
        try {
            if (receiver != null) {
                receiver.close();
            }
        } finally {
            state = new State(
                    null, statistics(), fskStatistics(), receiver == null ? state.backend() : receiver.backend());
            hearing.clear();
        }
    }
}
