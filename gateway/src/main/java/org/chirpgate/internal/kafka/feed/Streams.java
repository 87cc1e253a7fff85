package org.chirpgate.internal.kafka.feed;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.chirpgate.internal.kafka.SampleRecord;
import org.chirpgate.internal.live.Relay;
import org.chirpgate.internal.server.Eui;

/** Makes a record of each block of a gateway's radios, and numbers their streams and samples. */
final class Streams implements Relay.Outlet {
    private final Eui gatewayId;
    private final LongSupplier names;
    private final Consumer<SampleRecord> listener;

    /** For each radio that is streaming, the empty record that would end its stream now. */
    private final Map<Integer, SampleRecord> endings = new HashMap<>();

    /** Takes a source of names for streams, none of which may come again even after a restart. */
    Streams(Eui gatewayId, LongSupplier names, Consumer<SampleRecord> listener) {
        this.gatewayId = gatewayId;
        this.names = names;
        this.listener = listener;
    }

    @Override
    public void accept(Relay.Block block) {
        SampleRecord before = endings.get(block.radio());
        long stream = before == null ? names.getAsLong() : before.stream();
        long firstSample = before == null ? 0 : before.firstSample() + block.missingBefore();
        SampleRecord record = record(block, stream, firstSample, 0, false);
        endings.put(block.radio(), record(block, stream, record.endSample(), record.sampleCount(), true));
        listener.accept(record);
    }

    private SampleRecord record(Relay.Block block, long stream, long firstSample, int afterSamples, boolean last) {
        long laterNanos = Math.round(afterSamples / block.band().sampleRateHz() * 1e9);
        return new SampleRecord(
                gatewayId,
                block.radio(),
                stream,
                last,
                firstSample,
                Math.max(0, Math.round(block.counterSeconds() * 1e9)) + laterNanos,
                block.time().plusNanos(laterNanos),
                block.rssiOffsetDb(),
                block.band(),
                last ? ByteBuffer.allocate(0) : block.samples());
    }

    @Override
    public void end(int radio) {
        SampleRecord ending = endings.remove(radio);
        if (ending != null) {
            listener.accept(ending);
        }
    }
}
