package org.chirpgate.internal.lora;

import static org.chirpgate.Scene.channel;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.chirpgate.Channel;
import org.chirpgate.Scene;
import org.chirpgate.internal.channel.ChannelContext;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.channel.ChannelPlacement;
import org.chirpgate.internal.channel.Counters;
import org.chirpgate.internal.channel.PendingPacket;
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

    /** Does the same with other samples in place of the scene's. */
    public OneChannel(Scene scene, ByteBuffer samples) {
        this(scene, samples, air -> {});
    }

    /** Does the same, and shows itself to an observer after each block. */
    OneChannel(Scene scene, Consumer<OneChannel> observer) {
        this(scene, scene.samples(), observer);
    }

    private OneChannel(Scene scene, ByteBuffer samples, Consumer<OneChannel> observer) {
        Channel channel = scene.radio().channels().getFirst();
        placement = new ChannelPlacement(0, 0, channel, 0);
        int sf = channel.spreadingFactors().getFirst();
        PeakRuns runs = new PeakRuns(sf, candidates::add);
        try (Replay replay = new Replay(scene.radio(), samples)) {
            history = replay.history();
            while (replay.next()) {
                runs.advance(replay.peaks().getFirst(), 0, history.now() >> sf);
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

    /** Returns a scene's samples, noise and all, times a factor for each time in seconds. */
    public static ByteBuffer scaled(Scene scene, DoubleUnaryOperator factor) {
        ByteBuffer samples = scene.samples();
        ByteBuffer out = ByteBuffer.allocate(samples.remaining()).order(samples.order());
        for (int i = 0; samples.hasRemaining(); i++) {
            out.putFloat((float) (samples.getFloat()
                    * factor.applyAsDouble(i / 2 / scene.radio().sampleRateHz())));
        }
        return out.flip();
    }

    /** Returns when a frame's first downchirp begins, in chips. */
    public static double downchirpTime(Transmission frame) {
        double chips = (frame.preambleSymbols() + Framing.SYNC_SYMBOLS) << frame.sf();
        return (frame.startSeconds() + chips / frame.chipRateHz()) * frame.bandwidthHz();
    }
}
