package org.chirpgate.internal.radio.tx;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.radio.Source;
import org.chirpgate.internal.radio.SourceOptions;
import org.chirpgate.internal.radio.ThreadSource;
import org.chirpgate.internal.radio.Tuning;
import org.chirpgate.internal.region.Span;

/** Gives a transmitter's stream to whoever reads a socket. Its rate and centre are the radio's unless others are named. */
public final class SocketSink implements Port {
    private final RadioTransmitter transmitter;
    private final Outlet outlet;
    private final SourceOptions options;
    private final SampleFormat format;

    /** What has been taken and not yet sent. */
    private ByteBuffer unsent = ByteBuffer.allocate(0);

    private SocketSink(RadioTransmitter transmitter, Outlet outlet) {
        this.transmitter = transmitter;
        this.outlet = outlet;
        options = transmitter.address().place().options();
        format = options.format() == null ? SampleFormat.CF32 : options.format().delivered();
    }

    /** Serves readers until the result is closed, which closes the outlet too. */
    public static Source open(RadioTransmitter transmitter, Outlet outlet) {
        transmitter.await("nothing reads its stream yet");
        return new ThreadSource(new SocketSink(transmitter, outlet)::run);
    }

    private void run(BooleanSupplier open) {
        try (outlet) {
            while (open.getAsBoolean()) {
                serveOne(open);
            }
        } catch (IOException e) {
            transmitter.down("its socket did not close: " + e.getMessage());
        }
    }

    private void serveOne(BooleanSupplier open) {
        try {
            if (outlet.accept()) {
                unsent.limit(0);
                transmitter.serve(this, open);
            } else {
                ThreadSource.pause(1, open);
            }
        } catch (IOException e) {
            transmitter.down(String.valueOf(e.getMessage()));
            ThreadSource.pause(1, open);
        }
    }

    @Override
    public Tie tie() {
        return transmitter.address().byEar() ? Tie.EAR : Tie.COUNT;
    }

    private Tuning radio() {
        return Objects.requireNonNull(transmitter.radioTuning());
    }

    @Override
    public double rateHz() {
        return Objects.requireNonNullElse(options.rateHz(), radio().rateHz());
    }

    @Override
    public Span band() {
        return Span.ofBand(rateHz(), centerFor(0));
    }

    @Override
    public double centerFor(double frequencyHz) {
        return Objects.requireNonNullElse(options.centerHz(), radio().centerHz());
    }

    @Override
    public Report report() throws IOException {
        outlet.check();
        flush();
        return Report.NONE;
    }

    @Override
    public int write(float[] iq, int from, int samples, OptionalLong startNanos, boolean last) throws IOException {
        if (unsent.hasRemaining()) {
            return 0;
        }
        int bytes = samples * format.bytesPerSample();
        if (unsent.capacity() < bytes) {
            unsent = ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
        }
        unsent.clear();
        for (int i = 2 * from; i < 2 * (from + samples); i++) {
            switch (format) {
                case CS8 -> unsent.put((byte) Math.round(iq[i] * Byte.MAX_VALUE));
                case CS16 -> unsent.putShort((short) Math.round(iq[i] * Short.MAX_VALUE));
                default -> unsent.putFloat(iq[i]);
            }
        }
        unsent.flip();
        flush();
        return samples;
    }

    private void flush() throws IOException {
        if (unsent.hasRemaining()) {
            outlet.send(unsent);
        }
    }
}
