package org.chirpgate.internal.transmit;

import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Puts bursts on the air at given samples of the radio that receives beside it. It knows nothing of LoRaWAN: the queue
 * has applied every rule by the time that it gets a burst, and it sends nothing that it was not given.
 *
 * <p><b>Time</b> is the receiving radio's count of samples, lost and shed ones included. A burst for sample {@code n}
 * leaves the antenna when a signal that arrives there would become sample {@code n}; taking off the delay of filters
 * and buffers is the transmitter's job.
 *
 * <p><b>Rate and centre</b> of the transmitted samples are its own choice, and may change between bursts.
 *
 * <p><b>Power</b> is in the samples, whose magnitude is at most 1. The transmitter scales them to its full scale and
 * sends at the gain that the user set, so that one calibration holds for every burst.
 *
 * <p>Any thread may call any method. None blocks, throws for a fault of the radio, or calls back while it holds a lock
 * that another of them takes. Whoever opened the transmitter closes it.
 */
public interface Transmitter {
    /** Returns its address, for logs and the status page. */
    String name();

    /**
     * Returns the present time, or null while no burst could be placed: before the first samples, while either
     * direction is down, and until a radio without a clock has learnt its delay.
     */
    @Nullable
    Timing timing();

    /** Returns why {@link #timing} is null, for the user, or an empty string. */
    String problem();

    /** Returns whether it can send a signal that fills this band, retuning if it has to. */
    boolean reaches(double lowHz, double highHz);

    /**
     * Returns the least time from {@link #send} to a burst's start that leaves room to tune and to fill buffers. The
     * queue refuses what comes later than this, and hands over the rest up to 0.1 s sooner.
     */
    double noticeSeconds();

    /** Returns the silence that it needs between one burst's end and the next one's start, to retune. */
    double gapSeconds();

    /**
     * Takes a burst. Bursts come in the order of their starts and at least {@link #gapSeconds} apart, but one may come
     * while the one before is still on the air, and on another frequency.
     *
     * @param done is told exactly once what became of it, on any thread, even if the transmitter is closed meanwhile
     */
    void send(TxBurst burst, Consumer<Outcome> done);

    /**
     * Listens before talking. Returns the greatest power, averaged over about 0.1 ms, that the receiving radio has had
     * in a band during the last {@code seconds} of the samples that have arrived. The scale is that of the packets'
     * RSSI, with the radio's calibration.
     *
     * @param seconds at most 0.01
     * @return empty if the band is outside the radio's, or those samples are missing or stale
     */
    OptionalDouble channelPowerDbm(double lowHz, double highHz, double seconds);

    /** Is called once, before any {@link #send}. Only a radio that has to hear itself needs it. */
    default void useProbes(Probes probes) {}

    /**
     * A reading of the receiving radio's clock.
     *
     * @param epoch changes whenever the count starts again or loses its tie to the transmitter, as on a reconnect
     * @param sample the one that is at the antenna now, as nearly as is known: ahead of those that have arrived
     * @param rateHz of the receiving radio
     * @param zeroSeconds the time of this epoch's sample 0 on the gateway's clock, from which uplinks get their {@code
     *     tmst}: a frame that ends at sample {@code n} ends at {@code zeroSeconds + n / rateHz}
     */
    record Timing(long epoch, long sample, double rateHz, double zeroSeconds) {
        /** Returns the present time on the gateway's clock. */
        public long micros() {
            return Math.round((zeroSeconds + sample / rateHz) * 1e6);
        }

        /** Returns the sample of a time on the gateway's clock. */
        public long sampleAt(long micros) {
            return Math.round((micros * 1e-6 - zeroSeconds) * rateHz);
        }
    }

    /** What became of a burst. */
    enum Outcome {
        /** Its last sample has left, as far as the radio tells. */
        SENT,
        /** Its time had passed when it reached the transmitter or the radio, and it was dropped, not sent late. */
        LATE,
        /** Its epoch was over, or the radio failed, ran dry or was closed before its end. */
        FAILED
    }

    /** Where a radio without a clock gets the short signals by which it hears itself. */
    @FunctionalInterface
    interface Probes {
        /**
         * Returns a few milliseconds of up- and downchirps, which are no frame, to be sent at once and once only. They
         * lie within the given band and the region's, and are already charged to the duty cycle.
         *
         * @return null if the rules allow none now or a downlink is near; ask again after 0.1 s or more
         */
        @Nullable
        TxSignal take(double lowHz, double highHz);
    }
}
