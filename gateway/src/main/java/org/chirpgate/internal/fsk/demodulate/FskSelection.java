package org.chirpgate.internal.fsk.demodulate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.chirpgate.AntennaLevel;
import org.chirpgate.Packet;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.channel.Counters;
import org.chirpgate.internal.channel.Counters.Event;
import org.chirpgate.internal.channel.MeasuredLevel;
import org.chirpgate.internal.channel.ModulationReceiver;
import org.chirpgate.internal.channel.PendingPacket;

/** Selection diversity: each antenna receives FSK alone, and the best reading of a frame is reported. The others count as duplicates. */
public final class FskSelection implements ModulationReceiver {
    /** Sync words this close are one. Readings differ by a fraction of a bit, and one antenna's frames by 40 at least. */
    private static final int SAME_FRAME_BITS = 8;

    private static final Comparator<PendingPacket> BY_MERIT = Comparator.comparing(FskSelection::isGood)
            .thenComparingDouble(reading -> reading.packet().snrDb());

    /** One frame's readings, by antenna. */
    private static final class Readings {
        final SortedMap<Integer, PendingPacket> byAntenna = new TreeMap<>();
        boolean reported;

        PendingPacket best() {
            return Collections.max(byAntenna.values(), BY_MERIT);
        }
    }

    private final FskMeter meter;
    private final Counters counters;
    private final List<FskReceiver> receivers = new ArrayList<>();

    /** The frames that wait for an antenna, or that one is still reading after they were reported. */
    private final List<Readings> frames = new ArrayList<>();

    /** Receives the channel of a meter on each of some antennas. */
    public FskSelection(FskMeter meter, List<ChannelHistory> antennas, Counters counters) {
        this.meter = meter;
        this.counters = counters;
        for (ChannelHistory history : antennas) {
            int antenna = receivers.size();
            receivers.add(new FskReceiver(meter.on(history, reading -> take(antenna, reading)), counters));
        }
    }

    @Override
    public void advance() {
        receivers.forEach(FskReceiver::advance);
        release();
    }

    @Override
    public void drain() {
        receivers.forEach(FskReceiver::drain);
        release();
    }

    @Override
    public void abandon() {
        receivers.forEach(FskReceiver::abandon);
        release();
    }

    private void take(int antenna, PendingPacket reading) {
        for (Readings frame : frames) {
            if (isAt(frame.best(), reading.syncSeconds())) {
                counters.count(Event.FSK_DUPLICATE);
                frame.byAntenna.put(antenna, reading);
                return;
            }
        }
        frames.add(new Readings());
        frames.getLast().byAntenna.put(antenna, reading);
    }

    /** A good reading waits one block for the others, and no longer: one with a wrong length may take much more. */
    private void release() {
        for (int i = 0; i < frames.size(); i++) {
            Readings frame = frames.get(i);
            PendingPacket best = frame.best();
            boolean awaited = receivers.stream().anyMatch(receiver -> isAt(best, receiver.readingSyncSeconds()));
            if (!frame.reported && (!awaited || (isGood(best) && best.madeSeconds() < meter.nowSeconds()))) {
                frame.reported = true;
                meter.packets()
                        .accept(new PendingPacket(
                                best.packet(), meter.nowSeconds(), best.syncSeconds(), levels(frame.byAntenna)));
            }
            if (!awaited) {
                frames.remove(i--);
            }
        }
    }

    private static List<AntennaLevel> levels(Map<Integer, PendingPacket> byAntenna) {
        List<AntennaLevel> levels = new ArrayList<>();
        byAntenna.forEach((antenna, reading) -> levels.add(new MeasuredLevel(
                antenna, reading.packet().snrDb(), reading.packet().rssiDbfs())));
        return List.copyOf(levels);
    }

    private static boolean isAt(PendingPacket reading, double syncSeconds) {
        return Math.abs(reading.syncSeconds() - syncSeconds) < SAME_FRAME_BITS * reading.symbolSeconds();
    }

    private static boolean isGood(PendingPacket reading) {
        return reading.packet().crc() == Packet.Crc.OK;
    }
}
