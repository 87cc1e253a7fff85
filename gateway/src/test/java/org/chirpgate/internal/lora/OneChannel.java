package org.chirpgate.internal.lora;

import static org.chirpgate.Scene.channel;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.chirpgate.Channel;
import org.chirpgate.Scene;
import org.chirpgate.internal.channel.ChannelContext;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.channel.ChannelPlacement;
import org.chirpgate.internal.channel.Counters;
import org.chirpgate.internal.channel.PendingPacket;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Encoding;
import org.chirpgate.internal.kernels.FrontEnd;
import org.chirpgate.internal.kernels.Workers;
import org.chirpgate.internal.kernels.cpu.Arithmetic;
import org.chirpgate.internal.kernels.cpu.Correlator;
import org.chirpgate.internal.kernels.cpu.CpuBackend;
import org.chirpgate.internal.kernels.cpu.SampleRing;
import org.chirpgate.internal.lora.phy.Framing;
import org.chirpgate.internal.lora.search.Candidate;
import org.chirpgate.internal.lora.search.PeakRuns;
import org.chirpgate.internal.lora.sync.Beam;
import org.chirpgate.internal.lora.sync.Lock;
import org.chirpgate.internal.lora.sync.Synchronizer;
import org.chirpgate.internal.simulate.Transmission;

/** A scene's first channel behind the front end, for tests of one stage at a time. */
public final class OneChannel {
    private final ChannelHistory history;
    private final ChannelPlacement placement;
    private final List<Candidate> candidates = new ArrayList<>();

    /** Reveals all of a scene at twice its bandwidth, and silence after it, and searches it at its lowest SF. */
    public OneChannel(Scene scene) {
        this(scene, air -> {});
    }

    /** Does the same, and shows itself to an observer after each block. */
    OneChannel(Scene scene, Consumer<OneChannel> observer) {
        Channel channel = scene.radio().channels().getFirst();
        placement = new ChannelPlacement(0, 0, channel, 0);
        ChannelPlan plan = new ChannelPlan(0, channel.bandwidthHz(), channel.spreadingFactors(), false);
        BankPlan bank = new BankPlan(scene.radio().sampleRateHz(), Encoding.F32, List.of(plan));
        List<SampleRing> rings = SampleRing.allOf(List.of(bank));
        history = new ChannelHistory(rings.getFirst(), new Correlator(Arithmetic.vector(), rings));
        ByteBuffer samples = scene.samples();
        int sampleBytes = Encoding.F32.bytesPerSample();
        int lead = (int) -bank.firstSample(0) * sampleBytes;
        byte[] bytes = new byte[lead + samples.remaining() + bank.bytesFor(bank.maxBlocks())];
        samples.get(bytes, lead, samples.remaining());
        int sf = channel.spreadingFactors().getFirst();
        PeakRuns runs = new PeakRuns(sf, candidates::add);
        Batch batch = new Batch(List.of(bank), rings);
        try (Workers workers = new Workers(1);
                FrontEnd frontEnd = CpuBackend.VECTOR.open(List.of(), List.of(bank), workers)) {
            for (long block = 0; bank.byteEnd(0, block) <= bytes.length; block++) {
                byte[] own = Arrays.copyOfRange(bytes, bank.byteOffset(0, block), bank.byteEnd(0, block));
                batch.segment(0).set(own, block, 1, 1);
                frontEnd.run(batch, workers);
                history.reveal(batch.channel(0), 0);
                runs.advance(batch.channel(0).peaks().getFirst(), 0, history.now() >> sf);
                observer.accept(this);
            }
        }
    }

    public ChannelHistory history() {
        return history;
    }

    public Synchronizer synchronizer() {
        return new Synchronizer(Beam.of(List.of(history), 12), placement::clockError, true, true);
    }

    /** Returns the candidates so far, for the caller to empty. */
    List<Candidate> candidates() {
        return candidates;
    }

    /** Returns the candidate with the highest score. */
    public Candidate candidate() {
        return Collections.max(candidates, Comparator.comparingDouble(Candidate::score));
    }

    /** Returns what the synchronizer makes of a candidate, once it has been moved and extended as far as it asks. */
    public Synchronizer.Result synchronize(Candidate candidate) {
        Synchronizer.Result result = synchronizer().synchronize(candidate, 0);
        return result.instead() == null ? result : synchronize(result.instead());
    }

    public Lock lock() {
        return synchronize(candidate()).locks().getFirst();
    }

    Reception reception(Candidate candidate) {
        return new Reception(
                new Reception.Context(placement.channel(), List.of(history), synchronizer(), Techniques.ALL),
                candidate);
    }

    /** Returns a scheduler whose packets count time in seconds. */
    Scheduler scheduler(Techniques techniques, Counters counters, Consumer<PendingPacket> packets) {
        return new Scheduler(
                new Reception.Context(placement.channel(), List.of(history), synchronizer(), techniques),
                new FrameMeter(new ChannelContext(
                        placement, List.of(history), chips -> chips / history.bandwidthHz(), counters, packets)),
                counters);
    }

    /** Returns when a frame's first downchirp begins, in chips. */
    public static double downchirpTime(Transmission frame) {
        double chips = (frame.preambleSymbols() + Framing.SYNC_SYMBOLS) << frame.sf();
        return (frame.startSeconds() + chips / frame.chipRateHz()) * frame.bandwidthHz();
    }
}
