package org.chirpgate.internal.live;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.chirpgate.AntennaLevel;
import org.chirpgate.AnyPacket;
import org.chirpgate.FskStatistics;
import org.chirpgate.Packet;
import org.chirpgate.Statistics;
import org.chirpgate.internal.channel.FskCounts;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.radio.SampleBlock;
import org.chirpgate.internal.recording.ReceiverSettings;
import org.chirpgate.internal.server.Uplink;

/** The receiver of all a gateway's radios. One that changes its band costs the others no frame. */
final class SharedReceiver implements RadioSink, AutoCloseable {
    private final List<LiveRadio> radios;
    private final ReceiverPool pool;
    private final Consumer<Uplink> listener;

    /** For the radios that have channels. */
    private final Map<LiveRadio, ReceiverPool.Lease> leases = new HashMap<>();

    /** Packets passed on. The receiver's own counts include those that the gateway's transmissions give. */
    private record Delivered(AtomicLong good, AtomicLong bad) {}

    private final Delivered lora = new Delivered(new AtomicLong(), new AtomicLong());
    private final Delivered fsk = new Delivered(new AtomicLong(), new AtomicLong());

    SharedReceiver(List<LiveRadio> radios, GatewaySettings settings, Consumer<Uplink> listener) {
        this.radios = radios;
        this.listener = listener;
        pool = new ReceiverPool(new ReceiverSettings(settings.backend(), settings.threads()));
    }

    @Override
    public void reconfigure(List<LiveRadio> changing, Runnable change) {
        for (LiveRadio live : changing) {
            ReceiverPool.Lease lease = leases.remove(live);
            if (lease != null) {
                lease.close();
            }
            live.rebase();
        }
        change.run();
        for (LiveRadio live : changing) {
            RadioDescription radio = live.radio();
            if (radio != null) {
                ReceiverPool.Lease lease = pool.lease(radio, (packet, antennas) -> deliver(live, packet, antennas));
                live.countFrom(lease.firstSample());
                leases.put(live, lease);
            }
        }
        pool.open();
    }

    private void deliver(LiveRadio heardBy, AnyPacket packet, List<AntennaLevel> antennas) {
        Uplink uplink = heardBy.uplink(packet, antennas);
        if (radios.stream().noneMatch(radio -> radio.claims(uplink.packet()))) {
            Delivered counts = packet instanceof Packet ? lora : fsk;
            (packet.crc() == Packet.Crc.BAD ? counts.bad() : counts.good()).incrementAndGet();
            listener.accept(uplink);
        }
    }

    @Override
    public void push(LiveRadio radio, SampleBlock block) {
        ReceiverPool.Lease lease = leases.get(radio);
        if (lease != null) {
            lease.skip(block.missingBefore());
            lease.push(block.bytes());
        }
    }

    @Override
    public void drain(LiveRadio radio) {
        ReceiverPool.Lease lease = leases.get(radio);
        if (lease != null) {
            lease.drain();
        }
    }

    @Override
    public void flush() {
        pool.flush();
    }

    /** Is safe on any thread. */
    String backend() {
        return pool.backend();
    }

    /** Returns the counts so far, on any thread. */
    Statistics statistics() {
        Statistics all = pool.statistics();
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
        FskStatistics all = pool.fskStatistics();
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
        pool.close();
    }
}
