package org.chirpgate.internal.radio.soapy;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.chirpgate.AnyChannel;
import org.chirpgate.internal.kernels.Interleaving;
import org.chirpgate.internal.net.Backoff;
import org.chirpgate.internal.radio.Bands;
import org.chirpgate.internal.radio.SampleQueue;
import org.chirpgate.internal.radio.Source;
import org.chirpgate.internal.radio.SourceAddress;
import org.chirpgate.internal.radio.SourceOptions;
import org.chirpgate.internal.radio.ThreadSource;
import org.chirpgate.internal.radio.ThrottledWarning;
import org.chirpgate.internal.radio.Tuning;
import org.chirpgate.internal.radio.rtltcp.RtlTuner;
import org.chirpgate.internal.text.Plural;
import org.jspecify.annotations.Nullable;

/** Receives from a SoapySDR device, and opens it again whenever it is absent, silent or gone. */
public final class SoapySource implements Source.Tunable {
    /** Time for a read to end and the driver to switch the radio off, within the two seconds that a stop may take. */
    static final Duration CLOSE_WAIT = Duration.ofMillis(300);

    /** This gives an RTL-SDR the usual 30 dB, and leaves other radios room for a device close by. */
    private static final double DEFAULT_GAIN_SHARE = 0.6;

    /** Some drivers wait until the buffer is full, and a transmitter's clock is no fresher than the last read. */
    private static final double READ_SECONDS = 0.004;

    private static final int MAX_READ_SAMPLES = 1 << 20;

    private final SourceAddress address;
    private final SampleQueue queue;
    private final Duration patience;
    private final @Nullable SoapySink sink;
    private final Backoff backoff = new Backoff(Source.LONGEST_RETRY);
    private final ThrottledWarning openNews = new ThrottledWarning();
    private final ThreadSource thread;

    // These two are guarded by this, so that no sample of one tuning is queued under another.
    private @Nullable Tuning wanted;
    private @Nullable Tuning actual;

    /**
     * Opens the radio at once or, if the queue has no tuning yet, at the first {@link #tune}.
     *
     * @param sink the transmitter in the same device, if there is one
     */
    public SoapySource(SourceAddress address, SampleQueue queue, Duration patience, @Nullable SoapySink sink) {
        this.address = address;
        this.queue = queue;
        this.patience = patience;
        this.sink = sink;
        wanted = queue.tuning();
        thread = new ThreadSource(this::run, CLOSE_WAIT);
    }

    /** Returns the tuning to ask for. Without a centre, there must be a channel. */
    public static Tuning choose(SourceAddress address, List<? extends AnyChannel> channels) {
        Double rateHz = address.options().rateHz();
        Double centerHz = address.options().centerHz();
        if (address.host().equals("rtlsdr")) {
            Tuning dongle = RtlTuner.choose(channels, rateHz, centerHz);
            return new Tuning(dongle.rateHz(), dongle.centerHz(), address.format());
        }
        double rate = rateHz != null ? rateHz : centerHz == null ? Bands.rateFor(channels) : Bands.USUAL_RATE_HZ;
        return new Tuning(rate, centerHz == null ? Bands.centerFor(channels, rate) : centerHz, address.format());
    }

    /** Retunes by opening the radio again: no driver marks where in its stream a change took effect. */
    @Override
    public synchronized void tune(Tuning tuning) {
        if (!tuning.equals(wanted)) {
            wanted = tuning;
            actual = null;
            queue.retune(tuning);
        }
    }

    private synchronized @Nullable Tuning wanted() {
        return wanted;
    }

    private void run(BooleanSupplier open) {
        while (open.getAsBoolean()) {
            Tuning tuning = wanted();
            if (tuning == null) {
                ThreadSource.pause(1, open);
                continue;
            }
            try {
                receive(tuning, open);
            } catch (IOException | IllegalArgumentException | IllegalStateException e) {
                // A radio that has worked with these options may refuse them while it is being unplugged.
                if (!(e instanceof IOException) && queue.counts().samples() == 0) {
                    queue.end(String.valueOf(e.getMessage()));
                    return;
                }
                queue.down(e.getMessage() + "; trying again");
                ThreadSource.pause(backoff.nextMillis(), open);
            }
        }
    }

    @SuppressWarnings("try") // The transmitter runs on its own thread for as long as it is open.
    private void receive(Tuning asked, BooleanSupplier open) throws IOException {
        SourceOptions options = address.options();
        try (SoapyDevice device = SoapyDevice.open(address)) {
            Chain chain = new Chain(device, Direction.RECEIVE, address);
            double ppm = Chain.ppm(options, 0);
            double rateHz =
                    chain.configure(options.rateHz() == null ? chain.rateFrom(asked.rateHz()) : asked.rateHz(), ppm);
            Tuning tuning = new Tuning(rateHz, chain.setCenter(asked.centerHz()), asked.format(), antennas(device));
            chain.setGain(DEFAULT_GAIN_SHARE);
            for (int antenna = 1; antenna < tuning.antennas(); antenna++) {
                setUpLikeFirst(device, options.driver().channel() + antenna, tuning, asked.centerHz(), ppm);
            }
            int capacity = Math.clamp((long) (READ_SECONDS * rateHz), 1, MAX_READ_SAMPLES);
            // Both directions are set up before either streams, since that restarts the clock of some radios.
            try (SoapyStream stream = chain.openStream(tuning.format(), capacity, tuning.antennas());
                    Source transmitter = sink == null ? () -> {} : sink.attach(device, tuning, ppm)) {
                if (chain.rate(rateHz) != rateHz) {
                    throw new IllegalArgumentException(
                            "the radio has one rate for both directions: leave out the transmitter's");
                }
                boolean hasClock = chain.hasClock();
                openNews.inform(queue.name() + ": receives with " + chain.report()
                        + (tuning.antennas() > 1 ? ", on each of " + tuning.antennas() + " channels" : "")
                        + (hasClock ? ", and has a clock" : ", and has no clock"));
                begin(asked, tuning);
                stream.activate();
                StreamReader reader = new StreamReader(stream, queue, tuning, hasClock, patience);
                boolean current = true;
                while (current && open.getAsBoolean()) {
                    current = deliver(reader, reader.read());
                }
            }
        }
    }

    /** Returns how many channels to take: to combine, all from the one that the address names. */
    private int antennas(SoapyDevice device) throws IOException {
        if (!address.options().combine()) {
            return 1;
        }
        int first = address.options().driver().channel();
        long count = device.count("getNumChannels", Direction.RECEIVE.code()) - first;
        if (count < 2 || count > Interleaving.MAX_ANTENNAS) {
            throw new IllegalArgumentException("the radio receives on " + Plural.count(count, "channel")
                    + (first == 0 ? "" : " from channel " + first + " on") + ", and --combine takes 2 to "
                    + Interleaving.MAX_ANTENNAS
                    + (count < 2 ? ": leave it out" : ": name a later first one with ?channel="));
        }
        return (int) count;
    }

    private void setUpLikeFirst(SoapyDevice device, int channel, Tuning first, double askedCenterHz, double ppm)
            throws IOException {
        Chain chain = new Chain(device, Direction.RECEIVE, address, channel);
        if (chain.configure(first.rateHz(), ppm) != first.rateHz()
                || chain.setCenter(askedCenterHz) != first.centerHz()) {
            throw new IllegalArgumentException(
                    "channel " + channel + " does not take the rate and the centre of the first: leave out --combine");
        }
        chain.setGain(DEFAULT_GAIN_SHARE);
    }

    private synchronized void begin(Tuning asked, Tuning tuning) {
        if (asked.equals(wanted)) {
            actual = tuning;
            queue.retune(tuning);
        }
    }

    /** Returns false if another tuning has been asked for. */
    private synchronized boolean deliver(StreamReader reader, int samples) {
        if (actual != null && samples > 0) {
            backoff.reset();
            reader.deliver(samples);
        }
        return actual != null;
    }

    @Override
    public void close() {
        thread.close();
    }
}
