package org.chirpgate.internal.radio.vita49;

import io.netty.buffer.ByteBuf;
import java.net.ProtocolException;
import java.util.List;
import org.chirpgate.internal.radio.udp.DatagramReader;
import org.jspecify.annotations.Nullable;

/** Hands the VITA-49 packets of one port to their radios, by stream id. */
public final class VitaDatagrams implements DatagramReader {
    /** The letters VRLP, which open the optional link-layer frame. */
    private static final int FRAME_MAGIC = 0x56524C50;

    private static final int FRAME_HEADER_BYTES = 8;
    private static final int FRAME_TRAILER_BYTES = 4;

    /** After a silence this long, the 4-bit counter says nothing of what was missed. */
    private static final int SILENT_TICKS = 50;

    private static final class Slot {
        final VitaStream stream;

        @Nullable
        Long id;

        int idleTicks;

        Slot(VitaStream stream) {
            this.stream = stream;
            id = stream.wantedId();
        }
    }

    private final List<Slot> slots;

    /** A radio that asks for no id takes the first that no other has, until that falls silent. */
    public VitaDatagrams(List<VitaStream> streams) {
        slots = streams.stream().map(Slot::new).toList();
    }

    @Override
    public void read(ByteBuf datagram) {
        int framing = FRAME_HEADER_BYTES + FRAME_TRAILER_BYTES;
        ByteBuf packets = datagram;
        if (datagram.readableBytes() >= framing && datagram.getInt(datagram.readerIndex()) == FRAME_MAGIC) {
            packets = datagram.slice(datagram.readerIndex() + FRAME_HEADER_BYTES, datagram.readableBytes() - framing);
        }
        try {
            do {
                VitaPacket packet = VitaPacket.read(packets);
                if (packet.isData() || packet.isContext()) {
                    route(packet);
                }
            } while (packets.isReadable());
        } catch (ProtocolException e) {
            discard(String.valueOf(e.getMessage()));
        }
    }

    private void route(VitaPacket packet) {
        Slot chosen = null;
        for (Slot slot : slots) {
            if (slot.id == null ? chosen == null : slot.id == packet.streamId()) {
                chosen = slot;
            }
        }
        if (chosen == null) {
            discard("no radio has its stream id: to hear it, add a source with ?stream=" + packet.streamId());
            return;
        }
        chosen.id = packet.streamId();
        if (packet.isData()) {
            chosen.idleTicks = 0;
        }
        chosen.stream.accept(packet);
    }

    /** What belongs to no radio is counted against the port's first. */
    private void discard(String reason) {
        slots.getFirst().stream.queue().discard(reason);
    }

    @Override
    public void tick() {
        for (Slot slot : slots) {
            slot.stream.tick();
            if (++slot.idleTicks == SILENT_TICKS) {
                slot.idleTicks = 0;
                slot.id = slot.stream.wantedId();
                slot.stream.reset();
            }
        }
    }

    @Override
    public void finish() {
        slots.forEach(slot -> slot.stream.reset());
    }
}
