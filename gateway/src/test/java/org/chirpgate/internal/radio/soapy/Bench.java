package org.chirpgate.internal.radio.soapy;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.chirpgate.Channel;
import org.chirpgate.internal.live.Sources;
import org.chirpgate.internal.radio.SampleQueue;
import org.chirpgate.internal.radio.SourceAddress;
import org.chirpgate.internal.radio.Tap;
import org.chirpgate.internal.radio.TransmitAddress;
import org.chirpgate.internal.radio.tx.RadioTransmitter;

/** A puppet radio, opened as the gateway opens it, under a host's clock that only the test moves. */
final class Bench implements AutoCloseable {
    /** The radio's own time at its first sample. */
    static final long FIRST_NANOS = 86_400_000_000_000L;

    final AtomicLong hostNanos = new AtomicLong();
    final Tap tap;
    final SampleQueue queue;
    final RadioTransmitter transmitter;
    final Sources sources;

    /** The radio's own count. */
    long sample;

    Bench(String source) throws IOException {
        this(source, null, Duration.ofMinutes(10));
    }

    Bench(String source, String transmit, Duration patience) throws IOException {
        this(SourceAddress.parse(source), transmit, patience);
    }

    Bench(SourceAddress address, String transmit, Duration patience) throws IOException {
        queue = new SampleQueue(
                "radio", SoapySource.choose(address, List.of(Channel.of(868_100_000, 125e3))), hostNanos::get);
        tap = new Tap(queue);
        transmitter = transmit == null ? null : new RadioTransmitter(TransmitAddress.parse(transmit), queue, 0);
        sources = Sources.open(List.of(new Sources.Feed(address, queue, transmitter)), patience);
    }

    /** Has the radio deliver so many thousand samples, and waits until they are queued. */
    void receive(int thousands) {
        Tap.await(() -> Puppet.get("rx.active").equals("true"));
        long wanted = queue.counts().samples() + 1000L * thousands;
        for (int i = 0; i < thousands; i++, sample += 1000) {
            Puppet.feed(
                    new float[2000],
                    FIRST_NANOS + Math.round(sample * 1e9 / queue.tuning().rateHz()));
        }
        Tap.await(() -> queue.counts().samples() == wanted);
        if (transmitter != null) {
            transmitter.place(queue.clock().read().epoch(), 0);
        }
    }

    String refusal() {
        Tap.await(queue::exhausted);
        return queue.problem();
    }

    @Override
    public void close() {
        sources.close();
    }
}
