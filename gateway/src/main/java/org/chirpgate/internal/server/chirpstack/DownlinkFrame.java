package org.chirpgate.internal.server.chirpstack;

import com.google.protobuf.ByteString;
import java.util.List;
import org.chirpgate.internal.server.Eui;
import org.chirpgate.internal.transmit.Downlink;
import org.chirpgate.internal.transmit.FskModulation;
import org.chirpgate.internal.transmit.LoraModulation;
import org.chirpgate.internal.transmit.Modulation;
import org.chirpgate.internal.transmit.Result;
import org.chirpgate.internal.transmit.Start;
import org.jspecify.annotations.Nullable;

/**
 * ChirpStack's request to transmit. What is wrong with one is named in an {@link IllegalArgumentException}.
 *
 * @param items the receive windows, in the order in which to try them
 */
record DownlinkFrame(long id, List<ByteString> items) {
    /** TxAckStatus, in the order of its numbers. */
    enum Status {
        IGNORED,
        OK,
        TOO_LATE,
        TOO_EARLY,
        COLLISION_PACKET,
        COLLISION_BEACON,
        TX_FREQ,
        TX_POWER,
        GPS_UNLOCKED,
        QUEUE_FULL,
        INTERNAL_ERROR,
        DUTY_CYCLE_OVERFLOW
    }

    /** ChirpStack offers two. */
    private static final int MAX_ITEMS = 16;

    /** Beyond half the counter's period, a delay would read as a time in the past. */
    private static final long MAX_DELAY_SECONDS = 1800;

    static DownlinkFrame read(byte[] bytes) {
        Fields frame = Fields.of(ByteString.copyFrom(bytes));
        List<ByteString> items = frame.repeated(5);
        if (items.isEmpty() || items.size() > MAX_ITEMS) {
            throw new IllegalArgumentException("it does not have 1 to " + MAX_ITEMS + " items");
        }
        return new DownlinkFrame(frame.integer(3), items);
    }

    Downlink downlink(int index, int syncWord) {
        Fields item = Fields.of(items.get(index));
        Fields txInfo = item.message(3);
        return new Downlink(
                start(txInfo.message(6), txInfo.bytes(7)), // timing, context
                txInfo.integer(1), // frequency
                (int) txInfo.integer(2), // power
                modulation(txInfo.message(3), syncWord),
                item.bytes(1).toByteArray()); // phy_payload
    }

    /** Returns the DownlinkTxAck, given a status for each item. */
    @SuppressWarnings("EnumOrdinal") // The order is the protocol's.
    byte[] acknowledgement(Eui gateway, List<Status> statuses) {
        Protobuf ack = new Protobuf()
                .integer(2, id) // downlink_id
                .text(6, gateway.toString()); // gateway_id
        statuses.forEach(status -> ack.message(5, new Protobuf().integer(1, status.ordinal()))); // items.status
        return ack.toBytes();
    }

    static Status status(@Nullable Result refusal) {
        if (refusal == null) {
            return Status.OK;
        }
        return switch (refusal) {
            case TOO_LATE -> Status.TOO_LATE;
            case TOO_EARLY -> Status.TOO_EARLY;
            case COLLISION -> Status.COLLISION_PACKET;
            case QUEUE_FULL -> Status.QUEUE_FULL;
            case FREQUENCY, DWELL_TIME -> Status.TX_FREQ;
            case DUTY_CYCLE -> Status.DUTY_CYCLE_OVERFLOW;
            case CLASS_B -> Status.GPS_UNLOCKED;
            default -> Status.INTERNAL_ERROR;
        };
    }

    private static Start start(Fields timing, ByteString context) {
        if (timing.has(1)) { // immediately
            return new Start.Now();
        }
        if (timing.has(3)) { // gps_epoch
            return new Start.Gps();
        }
        if (!timing.has(2) || context.size() != Integer.BYTES) {
            throw new IllegalArgumentException("it has no timing, or a context that is not this gateway's");
        }
        Fields delay = timing.message(2).message(1); // delay.delay
        long seconds = Math.clamp(delay.integer(1), -MAX_DELAY_SECONDS, MAX_DELAY_SECONDS);
        long micros = 1_000_000 * seconds + (int) delay.integer(2) / 1000;
        return new Start.Counter(context.asReadOnlyByteBuffer().getInt() + micros, Integer.SIZE);
    }

    private static Modulation modulation(Fields modulation, int syncWord) {
        if (modulation.has(4)) {
            Fields fsk = modulation.message(4);
            return new FskModulation((int) fsk.integer(2), (int) fsk.integer(1), 0, true); // datarate, deviation
        }
        if (!modulation.has(3)) {
            throw new IllegalArgumentException("its modulation cannot be sent");
        }
        Fields lora = modulation.message(3);
        return new LoraModulation(
                (int) lora.integer(2), // spreading_factor
                (int) lora.integer(1), // bandwidth
                (int) lora.integer(5) + 4, // code_rate
                (int) lora.integer(6), // preamble
                syncWord,
                lora.integer(4) != 0, // polarization_inversion
                true,
                lora.integer(7) == 0); // no_crc
    }
}
