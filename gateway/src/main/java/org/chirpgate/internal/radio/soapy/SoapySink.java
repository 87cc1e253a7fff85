package org.chirpgate.internal.radio.soapy;

import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.chirpgate.internal.net.Backoff;
import org.chirpgate.internal.radio.Source;
import org.chirpgate.internal.radio.SourceAddress;
import org.chirpgate.internal.radio.SourceOptions;
import org.chirpgate.internal.radio.ThreadSource;
import org.chirpgate.internal.radio.ThrottledWarning;
import org.chirpgate.internal.radio.Tuning;
import org.chirpgate.internal.radio.tx.Port;
import org.chirpgate.internal.radio.tx.RadioTransmitter;

/** Transmits through a SoapySDR device, which is either the receiving radio or one of its own. */
public final class SoapySink {
    /** Below 0 dBm on the usual radios, which is within every plan's limit and enough for a building. */
    private static final double DEFAULT_GAIN_SHARE = 0.75;

    /** The device may not be closed under a thread that is still in its driver. */
    private static final Duration FOR_EVER = Duration.ofDays(365);

    private final RadioTransmitter transmitter;
    private final SourceAddress address;
    private final Backoff backoff = new Backoff(Source.LONGEST_RETRY);
    private final ThrottledWarning openNews = new ThrottledWarning();
    private final Duration patience;
    private boolean hasWorked;

    /** A radio that takes no samples for as long as the patience lasts is started again. */
    public SoapySink(RadioTransmitter transmitter, Duration patience) {
        this.patience = patience;
        this.transmitter = transmitter;
        address = transmitter.address().place();
    }

    /**
     * Opens a device of its own, and opens it again whenever it is absent or gone.
     *
     * @param refused is told if the device, when it is first opened, cannot do what the address asks
     */
    public Source open(Consumer<String> refused) {
        return new ThreadSource(
                open -> {
                    try {
                        retry(() -> serveOwnDevice(open), open);
                    } catch (IllegalArgumentException | IllegalStateException e) {
                        transmitter.await(String.valueOf(e.getMessage()));
                        refused.accept(String.valueOf(e.getMessage()));
                    }
                },
                SoapySource.CLOSE_WAIT);
    }

    private void serveOwnDevice(BooleanSupplier open) throws IOException {
        Tuning radio = transmitter.radioTuning();
        if (radio == null) {
            ThreadSource.pause(1, open);
            return;
        }
        try (SoapyDevice device = SoapyDevice.open(address)) {
            Chain chain = new Chain(device, Direction.TRANSMIT, address);
            double rateHz = chain.rateFrom(Quirks.transmitRateHz(address.host()));
            try (SoapyPort port = openPort(chain, Port.Tie.EAR, rateHz, radio.centerHz(), 0)) {
                serve(port, open);
            }
        }
    }

    /** Sets up the other half of a receiving device, and transmits through it until the result is closed. */
    Source attach(SoapyDevice device, Tuning radio, double ppm) throws IOException {
        Chain chain = new Chain(device, Direction.TRANSMIT, address);
        if (!chain.isFullDuplex()) {
            throw new IllegalArgumentException("the radio cannot receive while it transmits, so it could not time its"
                    + " downlinks: receive with a second radio, such as an RTL-SDR");
        }
        Port.Tie tie = chain.hasClock() && !transmitter.address().byEar() ? Port.Tie.CLOCK : Port.Tie.EAR;
        SoapyPort port = openPort(chain, tie, radio.rateHz(), radio.centerHz(), ppm);
        return new ThreadSource(
                open -> {
                    try (port) {
                        retry(() -> serve(port, open), open);
                    } catch (IOException e) {
                        transmitter.down(String.valueOf(e.getMessage()));
                    }
                },
                FOR_EVER);
    }

    /** The rate, the centre and the crystal's error are those to use where the address names none. */
    private SoapyPort openPort(Chain chain, Port.Tie tie, double rateHz, double centerHz, double ppm)
            throws IOException {
        SourceOptions options = address.options();
        try {
            double actualHz =
                    chain.configure(Objects.requireNonNullElse(options.rateHz(), rateHz), Chain.ppm(options, ppm));
            double tunedHz = chain.setCenter(Objects.requireNonNullElse(options.centerHz(), centerHz));
            chain.setGain(DEFAULT_GAIN_SHARE);
            openNews.inform(address + ": transmits with " + chain.report()
                    + (tie == Port.Tie.CLOCK ? ", in timed bursts" : ", and will time itself by ear"));
            return new SoapyPort(chain, tie, actualHz, tunedHz, options.centerHz() != null, patience);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("to transmit, " + e.getMessage(), e);
        }
    }

    private void serve(SoapyPort port, BooleanSupplier open) throws IOException {
        port.start();
        hasWorked = true;
        transmitter.serve(port, () -> {
            if (transmitter.problem().isEmpty()) {
                backoff.reset();
            }
            return open.getAsBoolean();
        });
    }

    private interface Attempt {
        void run() throws IOException;
    }

    private void retry(Attempt attempt, BooleanSupplier open) {
        while (open.getAsBoolean()) {
            try {
                attempt.run();
            } catch (IOException | IllegalArgumentException e) {
                if (e instanceof IllegalArgumentException refusal && !hasWorked) {
                    throw refusal;
                }
                transmitter.down(e.getMessage() + "; trying again");
                ThreadSource.pause(backoff.nextMillis(), open);
            }
        }
    }
}
