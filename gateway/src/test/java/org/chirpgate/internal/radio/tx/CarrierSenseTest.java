package org.chirpgate.internal.radio.tx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.OptionalDouble;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.radio.SampleQueue;
import org.chirpgate.internal.radio.TransmitAddress;
import org.chirpgate.internal.radio.Tuning;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CarrierSenseTest {
    private long nanos;
    private SampleQueue queue;
    private RadioTransmitter transmitter;

    /** Delivers 0.7 s, which wraps the history, and in it a carrier at half scale and +300 kHz for 0.3 ms near the end. */
    private void receive(SampleFormat format) {
        queue = new SampleQueue("radio", new Tuning(1e6, 922e6, format), () -> nanos);
        transmitter = new RadioTransmitter(TransmitAddress.parse("tcp://:1"), queue, -60);
        ByteBuffer bytes =
                ByteBuffer.allocate(700_000 * format.bytesPerSample()).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < 2 * 700_000; i++) {
            int k = i / 2;
            double level = 0.5 * Math.clamp(Math.min(k - 697_000, 697_300 - k) / 20.0, 0, 1);
            double value = level * Math.cos(2 * Math.PI * (0.3 * k - i % 2 / 4.0));
            switch (format) {
                case CU8 -> bytes.put((byte) Math.round(127.4 + 128 * value));
                case CS8 -> bytes.put((byte) Math.round(128 * value));
                case CS16 -> bytes.putShort((short) Math.round(32768 * value));
                case CF32 -> bytes.putFloat((float) value);
            }
        }
        queue.write(bytes.flip());
    }

    private OptionalDouble power(double middleHz, double seconds) {
        return transmitter.channelPowerDbm(middleHz - 100e3, middleHz + 100e3, seconds);
    }

    @ParameterizedTest
    @EnumSource
    void aShortBurstShowsAtItsLevelAndOnlyInItsChannelAndTime(SampleFormat format) {
        receive(format);
        assertThat(power(922.3e6, 0.005).orElseThrow()).isCloseTo(-66, within(0.2));
        assertThat(power(922.3e6, 0.002).orElseThrow()).isLessThan(-100);
        assertThat(power(922.1e6, 0.005).orElseThrow()).isLessThan(-90);
        assertThat(power(921.7e6, 0.005).orElseThrow()).isLessThan(-100);
    }

    @Test
    void whatCannotBeHeardIsNotCalledClear() {
        receive(SampleFormat.CS8);
        assertThat(power(922.45e6, 0.005)).as("outside the band").isEmpty();
        queue.jump(10, 1e6);
        queue.write(ByteBuffer.allocate(2000));
        assertThat(power(922.3e6, 0.005)).as("across a gap").isEmpty();
        assertThat(power(922.3e6, 0.0005)).isPresent();
        nanos += 200_000_000;
        assertThat(power(922.3e6, 0.0005)).as("stale").isEmpty();
    }
}
