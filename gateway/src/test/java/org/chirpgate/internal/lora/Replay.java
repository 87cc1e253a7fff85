package org.chirpgate.internal.lora;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.chirpgate.Channel;
import org.chirpgate.Radio;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Encoding;
import org.chirpgate.internal.kernels.FrontEnd;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Workers;
import org.chirpgate.internal.kernels.cpu.Arithmetic;
import org.chirpgate.internal.kernels.cpu.Correlator;
import org.chirpgate.internal.kernels.cpu.CpuBackend;
import org.chirpgate.internal.kernels.cpu.SampleRing;

/** Takes one antenna's samples through the front end and into the history of its first channel, a block at a time. */
final class Replay implements AutoCloseable {
    private final BankPlan bank;
    private final ChannelHistory history;
    private final byte[] bytes;
    private final Batch batch;
    private final Workers workers = new Workers(1);
    private final FrontEnd frontEnd;
    private long block;

    /** Silence follows the samples. */
    Replay(Radio radio, ByteBuffer samples) {
        Channel channel = radio.channels().getFirst();
        ChannelPlan plan = new ChannelPlan(0, channel.bandwidthHz(), channel.spreadingFactors(), false);
        bank = new BankPlan(radio.sampleRateHz(), Encoding.F32, List.of(plan));
        List<SampleRing> rings = SampleRing.allOf(List.of(bank));
        history = new ChannelHistory(rings.getFirst(), new Correlator(Arithmetic.vector(), rings));
        int lead = (int) -bank.firstSample(0) * Encoding.F32.bytesPerSample();
        bytes = new byte[lead + samples.remaining() + bank.bytesFor(bank.maxBlocks())];
        samples.get(bytes, lead, samples.remaining());
        batch = new Batch(List.of(bank), rings);
        frontEnd = CpuBackend.VECTOR.open(List.of(), List.of(bank), workers);
    }

    /** Reveals the next block, and returns false if there is none. */
    boolean next() {
        if (bank.byteEnd(0, block) > bytes.length) {
            return false;
        }
        byte[] own = Arrays.copyOfRange(bytes, bank.byteOffset(0, block), bank.byteEnd(0, block));
        batch.segment(0).set(own, block++, 1, 1);
        frontEnd.run(batch, workers);
        history.reveal(batch.channel(0), 0);
        return true;
    }

    ChannelHistory history() {
        return history;
    }

    /** Returns the last block's peaks at each SF. */
    List<Peaks> peaks() {
        return batch.channel(0).peaks();
    }

    @Override
    public void close() {
        frontEnd.close();
        workers.close();
    }
}
