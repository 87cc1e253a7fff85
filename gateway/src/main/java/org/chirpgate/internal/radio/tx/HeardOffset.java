package org.chirpgate.internal.radio.tx;

import java.util.ArrayDeque;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.chirpgate.internal.radio.SampleClock;
import org.chirpgate.internal.radio.SampleHistory;
import org.chirpgate.internal.radio.ThrottledWarning;
import org.chirpgate.internal.region.Span;
import org.chirpgate.internal.text.Decimals;
import org.chirpgate.internal.transmit.TxSignal;
import org.jspecify.annotations.Nullable;

/** Learns a stream's delay and drift from probes, and checks them on every burst that the receiving radio can hear. */
final class HeardOffset implements StreamOffset {
    /** The longest that a radio is taken to hold a sample beyond the lead that we give the stream. */
    private static final double MAX_LATENCY_SECONDS = 0.5;

    /** How far from its place on the line a burst is looked for. A greater slip is left to a probe. */
    private static final double NEAR_SECONDS = 0.03;

    /** The queue asks for this pause after it has refused a probe. */
    private static final double RETRY_SECONDS = 0.1;

    /** The pause after a probe that was not heard doubles up to this, so that a deaf gateway stays quiet. */
    private static final double LONGEST_PAUSE_SECONDS = 60;

    /** One or two probes may be lost under someone else's signal. */
    private static final int MAX_MISSES = 3;

    /** The line is given up when a check is this many times overdue. */
    private static final double OVERDUE = 3;

    static final String LEARNING = "it is learning its delay by hearing itself";
    private static final String NO_PROBE = "it may send no probe in the band that the radio hears";
    private static final String DEAF = "the radio does not hear it: raise its gain, or move the antennas closer";

    private record Listening(OwnBurst burst, double streamSeconds, boolean probe) {}

    private final String name;
    private final RadioTime time;
    private final SampleHistory history;
    private final Supplier<@Nullable TxSignal> probes;
    private final double reachSeconds;
    private final DelayFit fit = new DelayFit();
    private final ArrayDeque<Listening> listenings = new ArrayDeque<>();
    private final ThrottledWarning lossWarning = new ThrottledWarning();
    private final ThrottledWarning lockNews = new ThrottledWarning();

    /** Is there while the delay is known. */
    private @Nullable SlipWatch watch;

    private String problem = LEARNING;
    private double nowSeconds;
    private double writtenSeconds;
    private boolean flowing;
    private double nextProbeSeconds;
    private boolean doubted;
    private int misses;

    HeardOffset(
            String name,
            RadioTime time,
            SampleHistory history,
            Supplier<@Nullable TxSignal> probes,
            double leadSeconds) {
        this.name = name;
        this.time = time;
        this.history = history;
        this.probes = probes;
        reachSeconds = leadSeconds + MAX_LATENCY_SECONDS;
    }

    @Override
    public void update(SampleClock.Reading now, double written) {
        nowSeconds = present(now);
        writtenSeconds = written;
        double leadSeconds = fit.radioSeconds(written) - nowSeconds;
        if (now.flowing() != flowing) {
            flowing = now.flowing();
            forget("the received samples paused", flowing ? 0 : leadSeconds);
        } else if (leadSeconds < 0) {
            forget("its stream ran dry", 0);
        } else if (watch != null && watch.slipped(nowSeconds, leadSeconds)) {
            forget("samples were dropped unreported", leadSeconds);
        } else if (watch != null && nowSeconds > fit.lastHeardSeconds() + OVERDUE * fit.checkSeconds()) {
            forget("it has not been heard for too long", leadSeconds);
        }
        listen(now.arrived());
    }

    @Override
    public void underflow() {
        forget("its stream ran dry", 0);
    }

    /** Starts again, once all that is in the radio's buffers has left. */
    private void forget(String reason, double leadSeconds) {
        unlock(reason);
        fit.guess(writtenSeconds, nowSeconds + Math.max(0, leadSeconds));
        listenings.clear();
        nextProbeSeconds = Math.max(nextProbeSeconds, nowSeconds + reachSeconds);
    }

    private void unlock(String reason) {
        if (watch != null) {
            lossWarning.raise(() -> name + ": " + reason + ", so no downlink goes out until it has heard itself again");
            watch = null;
            problem = LEARNING;
            nextProbeSeconds = nowSeconds + reachSeconds;
        }
    }

    private void listen(long arrived) {
        listenings.forEach(listening -> listening.burst().listen(arrived));
        Listening first = listenings.peekFirst();
        if (first == null || !first.burst().listen(arrived)) {
            return;
        }
        listenings.removeFirst();
        OptionalDouble heard = first.burst().heard();
        if (heard.isPresent()) {
            hear(first.streamSeconds() + first.burst().middleSeconds(), heard.getAsDouble());
        } else if (!first.burst().isBroken()) {
            miss(first.probe());
        }
    }

    private void hear(double streamSeconds, double radioSeconds) {
        misses = 0;
        doubted = false;
        if (!fit.add(streamSeconds, radioSeconds)) {
            unlock("a burst was heard out of its place");
        }
        problem = fit.isKnown() ? "" : LEARNING;
        if (fit.isKnown() && watch == null) {
            watch = new SlipWatch(nowSeconds);
            lockNews.inform(name + ": hears itself; its samples leave "
                    + Math.round((fit.radioSeconds(writtenSeconds) - nowSeconds) * 1e3)
                    + " ms after they are written, and its"
                    + " clock differs by " + Decimals.fixed((1 / fit.slope() - 1) * 1e6, 0) + " ppm");
        }
    }

    private void miss(boolean probe) {
        doubted = true;
        if (probe) {
            misses++;
            if (misses >= MAX_MISSES) {
                forget("it is no longer heard", fit.radioSeconds(writtenSeconds) - nowSeconds);
                problem = DEAF;
                nextProbeSeconds = nowSeconds + Math.min(LONGEST_PAUSE_SECONDS, Math.pow(2, misses - MAX_MISSES));
            }
        }
    }

    @Override
    public @Nullable TxSignal probe() {
        boolean due = doubted || fit.isGuess() || nowSeconds >= fit.lastHeardSeconds() + fit.checkSeconds();
        if (!due || !flowing || !listenings.isEmpty() || nowSeconds < nextProbeSeconds) {
            return null;
        }
        nextProbeSeconds = nowSeconds + RETRY_SECONDS;
        TxSignal probe = probes.get();
        if (watch == null && misses < MAX_MISSES) {
            problem = probe == null ? NO_PROBE : LEARNING;
        }
        return probe;
    }

    @Override
    public double expect(TxSignal signal, double streamSeconds, boolean probe) {
        double startSeconds = fit.radioSeconds(streamSeconds);
        boolean anywhere = probe && (doubted || fit.isGuess());
        double fromSeconds = anywhere ? nowSeconds : startSeconds - NEAR_SECONDS;
        double toSeconds = anywhere ? nowSeconds + reachSeconds : startSeconds + NEAR_SECONDS;
        Span band = Span.ofBand(time.tuning().rateHz(), time.tuning().centerHz());
        if (Math.abs(signal.frequencyHz() - band.middleHz()) + signal.bandwidthHz() / 2 <= band.widthHz() / 2) {
            OwnBurst burst = new OwnBurst(history, time, signal, fromSeconds, toSeconds, fit.slope());
            listenings.addLast(new Listening(burst, streamSeconds, probe));
        }
        return (watch == null ? toSeconds : startSeconds) + signal.seconds();
    }

    @Override
    public double present(SampleClock.Reading now) {
        return time.present(now);
    }

    @Override
    public String problem() {
        return problem;
    }

    @Override
    public double streamSeconds(double radioSeconds) {
        return fit.streamSeconds(radioSeconds);
    }
}
