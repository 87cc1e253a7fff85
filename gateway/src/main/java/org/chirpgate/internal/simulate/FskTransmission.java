package org.chirpgate.internal.simulate;

import org.chirpgate.FskChannel;
import org.chirpgate.internal.fsk.modulate.FskWaveform;
import org.chirpgate.internal.fsk.phy.FskFrame;

/** One frame of GFSK on the air. {@link SimulatedFrame} defines its parts. */
public record FskTransmission(
        FskChannel channel,
        FskWaveform waveform,
        byte[] payload,
        boolean crc,
        double startSeconds,
        double snrDb,
        double ppm,
        double cfoHz,
        double driftHzPerSecond,
        Variation variation)
        implements SimulatedFrame {

    /** Starts from a flawless LoRaWAN uplink at 10 dB. */
    public static Builder of(FskChannel channel, byte[] payload) {
        return new Builder(channel, payload);
    }

    @Override
    public long freqHz() {
        return channel.freqHz();
    }

    @Override
    public double bandwidthHz() {
        return channel.bandwidthHz();
    }

    @Override
    public double endSeconds() {
        return startSeconds + waveform.bits() / bitRate();
    }

    /** Returns the phase in cycles, some seconds after its start, that a radio with this centre sees. */
    double phase(double centerHz, double seconds) {
        double carrierHz = freqHz() - centerHz + carrierOffsetHz() + driftHzPerSecond * seconds / 2;
        return carrierHz * seconds + waveform.phase(seconds * bitRate());
    }

    private double bitRate() {
        return channel.bitRate() * (1 + ppm * 1e-6);
    }

    /** Collects what differs from the default. */
    public static final class Builder extends FrameBuilder<Builder> {
        private final FskChannel channel;
        private final byte[] payload;
        private int preambleBytes = FskFrame.PREAMBLE_BYTES;
        private double bt = FskWaveform.USUAL_BT;
        private double deviationHz;

        private Builder(FskChannel channel, byte[] payload) {
            this.channel = channel;
            this.payload = payload.clone();
            deviationHz = channel.deviationHz();
        }

        @Override
        Builder self() {
            return this;
        }

        public Builder preambleBytes(int value) {
            preambleBytes = value;
            return this;
        }

        /** Sets the Gaussian filter's bandwidth, times the length of a bit. */
        public Builder bt(double value) {
            bt = value;
            return this;
        }

        public Builder deviationHz(double value) {
            deviationHz = value;
            return this;
        }

        @Override
        public FskTransmission build() {
            byte[] frame = FskFrame.encode(payload, preambleBytes, crc);
            FskWaveform waveform = new FskWaveform(frame, 2 * deviationHz / channel.bitRate(), bt);
            return new FskTransmission(
                    channel, waveform, payload, crc, startSeconds, snrDb, ppm, cfoHz, driftHzPerSecond, variation());
        }
    }
}
