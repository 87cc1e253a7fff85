package org.chirpgate;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.kernels.BackendChoice;
import org.chirpgate.internal.lora.Techniques;
import org.chirpgate.internal.receive.Pipeline;

/**
 * Turns the samples of one or more radios into packets. It has no sockets and no clock: time is the count of samples.
 * The packets do not depend on how the samples are cut into pushes, on calls to {@link #flush}, or on the number of
 * threads.
 *
 * <p>Call it from one thread at a time. Packets are delivered on that thread, from within its calls: after a
 * {@link #flush}, every frame that has ended is out, unless it has to wait for a stronger frame to be taken away. If the listener throws, that call
 * finishes its work and then throws the same.
 */
public final class Receiver implements AutoCloseable {
    private final Pipeline pipeline;

    private Receiver(Pipeline pipeline) {
        this.pipeline = pipeline;
    }

    /** Starts the description of a receiver. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Takes all the remaining bytes of a buffer as the next samples of a radio. They may end in the middle of a sample.
     * Packets lag by at most half a second of air at 125 kHz, on which the other threads may still be at work when it returns.
     */
    public void push(int radio, ByteBuffer samples) {
        pipeline.push(radio, samples);
    }

    /** Declares samples of a radio missing, so that later times stay true. A gap of over 50 ms ends the frames
     * that it cuts. */
    public void skip(int radio, long samples) {
        pipeline.skip(radio, samples);
    }

    /** Works through what all radios have pushed, without waiting for a full batch. Live input calls this often. */
    public void flush() {
        pipeline.flush();
    }

    /**
     * Delivers every frame of a radio that is complete, and counts the others as truncated. Call it when a stream ends
     * or stalls. Samples pushed afterwards continue its time.
     */
    public void drain(int radio) {
        pipeline.drain(radio);
    }

    /** Returns the name of the back end in use and its device, such as {@code vector (512-bit)}. */
    public String backend() {
        return pipeline.backend();
    }

    /** Returns the counts so far. Unlike the other methods, this one and {@link #backend} are safe on any thread. */
    public Statistics statistics() {
        return pipeline.statistics();
    }

    /** Returns the counts of the FSK channels so far. It too is safe on any thread. */
    public FskStatistics fskStatistics() {
        return pipeline.fskStatistics();
    }

    /** Drains every radio, then frees the threads and the device. */
    @Override
    public void close() {
        pipeline.close();
    }

    /** Describes a receiver. */
    public static final class Builder {
        private final List<RadioDescription> radios = new ArrayList<>();
        private String backend = "auto";
        private List<Integer> devices = List.of();
        private int threads = Runtime.getRuntime().availableProcessors();

        private Builder() {}

        /** Adds a radio. The first has index 0. */
        public Builder radio(Radio radio) {
            radios.add(RadioDescription.of(radio));
            return this;
        }

        /**
         * Adds a radio whose channels may be LoRa, FSK or both. The arguments and their limits are those of {@link Radio}.
         * With an {@link FskChannel} among them, finish with {@link #build(Consumer, Consumer)}.
         */
        public Builder radio(
                double sampleRateHz, double centerHz, SampleFormat format, List<? extends AnyChannel> channels) {
            return radio(sampleRateHz, centerHz, format, 1, channels);
        }

        /**
         * Adds a radio with 1 to 8 antennas on one clock, each of whose frames is reported once. Its bytes hold one sample of
         * each antenna in turn, and {@link Receiver#skip} and {@link Statistics} count such a group as one sample.
         */
        public Builder radio(
                double sampleRateHz,
                double centerHz,
                SampleFormat format,
                int antennas,
                List<? extends AnyChannel> channels) {
            radios.add(new RadioDescription(sampleRateHz, centerHz, format, antennas, List.copyOf(channels)));
            return this;
        }

        /**
         * Chooses {@code auto}, {@code reference}, {@code vector}, {@code opencl} or {@code tornado}. Only {@code auto},
         * the default, ever changes to another back end. Where there is a GPU, it takes a few seconds to time the
         * candidates on a new plan, and keeps the times in the user's cache folder.
         */
        public Builder backend(String name) {
            backend = name;
            return this;
        }

        /**
         * Chooses the back end's devices, by the indices that {@code chirpgate devices} lists. With {@code auto} they are
         * those of {@code opencl}, and are used only if they beat the CPU. With none, the default, a back end takes all
         * its GPUs, or else its first device.
         */
        public Builder devices(int... indices) {
            devices = IntStream.of(indices).boxed().toList();
            return this;
        }

        /** Sets the number of threads, the caller's included, from 1 to 256. The default is one for each core. */
        public Builder threads(int count) {
            threads = count;
            return this;
        }

        /**
         * Opens the back end and returns the receiver.
         *
         * @throws IllegalArgumentException if the description is wrong
         * @throws IllegalStateException if the back end cannot run here; the message says what it needs
         */
        public Receiver build(Consumer<Packet> listener) {
            if (radios.stream().flatMap(radio -> radio.channels().stream()).anyMatch(FskChannel.class::isInstance)) {
                throw new IllegalArgumentException("a radio has an FSK channel: give build a listener for FSK too");
            }
            return build(listener, packet -> {});
        }

        /** Like {@link #build(Consumer)}, with a listener for each modulation. One {@code Consumer<AnyPacket>} can be both. */
        public Receiver build(Consumer<? super Packet> listener, Consumer<? super FskPacket> fskListener) {
            Objects.requireNonNull(listener, "listener");
            Objects.requireNonNull(fskListener, "fskListener");
            return buildWithAntennas((packet, antennas) -> {
                if (packet instanceof FskPacket fsk) {
                    fskListener.accept(fsk);
                } else {
                    listener.accept((Packet) packet);
                }
            });
        }

        /**
         * Like {@link #build(Consumer)}, with one listener for all modulations that is also told how each antenna heard the
         * packet. The list is empty for a radio with one antenna, and leaves out any antenna on which nothing was measured.
         */
        public Receiver buildWithAntennas(BiConsumer<AnyPacket, List<AntennaLevel>> listener) {
            Objects.requireNonNull(listener, "listener");
            return new Receiver(new Pipeline(
                    radios,
                    new BackendChoice(backend, devices),
                    threads,
                    Techniques.ALL,
                    heard -> listener.accept(heard.packet(), heard.antennas())));
        }
    }
}
