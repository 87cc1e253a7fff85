package org.chirpgate.internal.transmit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.chirpgate.Channel;
import org.chirpgate.Packet;
import org.chirpgate.Radio;
import org.chirpgate.Receiver;
import org.chirpgate.SampleFormat;
import org.jtransforms.fft.FloatFFT_1D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShapedSignalTest {
    private static final long CARRIER_HZ = 868_100_000;

    private static Downlink downlink(LoraModulation modulation, int bytes, long seed) {
        byte[] payload = new byte[bytes];
        new SplittableRandom(seed).nextBytes(payload);
        return new Downlink(new Start.Now(), CARRIER_HZ, 0, modulation, payload);
    }

    private static float[] render(TxSignal signal, double rateHz, double offsetHz, double fromSeconds, int samples) {
        float[] iq = new float[2 * samples];
        signal.render(rateHz, CARRIER_HZ - offsetHz, fromSeconds, iq, samples);
        return iq;
    }

    @ParameterizedTest
    @CsvSource({
        "5, 125e3, 5, true, 0x12",
        "7, 125e3, 5, false, 0x34",
        "9, 250e3, 8, true, 0x34",
        "11, 125e3, 5, false, 0x34",
        "12, 500e3, 6, true, 0x34"
    })
    void theReceiverReadsItAtItsTime(int sf, double widthHz, int codingRate, boolean crc, String syncWord) {
        Downlink downlink = downlink(new LoraModulation(sf, widthHz, codingRate, 8, 0x34, true, true, crc), 17, sf);
        TxSignal signal = ShapedSignal.of(downlink, -10);
        double rateHz = 1.024e6;
        float[] iq = render(signal, rateHz, 150e3, -0.05, (int) ((signal.seconds() + 0.15) * rateHz));
        SplittableRandom noise = new SplittableRandom(1);
        ByteBuffer bytes = ByteBuffer.allocate(4 * iq.length).order(ByteOrder.LITTLE_ENDIAN);
        for (float value : iq) {
            bytes.putFloat(value + 0.1f * (float) noise.nextGaussian());
        }
        Channel channel = new Channel(CARRIER_HZ, widthHz, List.of(sf), true, Channel.Ldro.AUTO, null);
        List<Packet> packets = new ArrayList<>();
        try (Receiver receiver = Receiver.builder()
                .backend("vector")
                .threads(1)
                .radio(new Radio(rateHz, CARRIER_HZ - 150e3, SampleFormat.CF32, List.of(channel)))
                .build(packets::add)) {
            receiver.push(0, bytes.flip());
        }
        assertThat(packets).singleElement().satisfies(packet -> {
            assertThat(packet.payload()).isEqualTo(downlink.payload());
            assertThat(packet.crc()).isEqualTo(crc ? Packet.Crc.OK : Packet.Crc.NONE);
            assertThat(packet.syncWord()).isEqualTo(Integer.decode(syncWord));
            assertThat(packet.codingRate()).isEqualTo(codingRate);
            assertThat(packet.ldro()).isEqualTo(sf == 11);
            double startSeconds = 0.05 + ShapedSignal.rampMicros(widthHz) * 1e-6;
            assertThat(packet.startSeconds()).isCloseTo(startSeconds, within(1e-6));
            assertThat(packet.endSeconds()).isCloseTo(startSeconds + downlink.seconds(), within(1e-6));
        });
    }

    @Property(seed = "4", tries = 60)
    void itNeverClipsAndBeginsAndEndsInSilence(@ForAll @IntRange(min = 5, max = 9) int sf, @ForAll long seed) {
        TxSignal signal = ShapedSignal.of(downlink(Requests.lora(sf, 500e3), 40, seed), 0);
        int samples = (int) (signal.seconds() * 3e6);
        float[] iq = render(signal, 3e6, 0, 0, samples);
        double peak = 0;
        for (int i = 0; i < samples; i++) {
            peak = Math.max(peak, Math.hypot(iq[2 * i], iq[2 * i + 1]));
        }
        assertThat(peak).isBetween(ShapedSignal.FULL_AMPLITUDE, 1.0);
        // The ramp has not begun five chips before the frame, and is at half its height halfway.
        for (double chips : new double[] {-7, -2.5}) {
            float[] one = render(signal, 3e6, 0, (14 + chips) / 500e3, 1);
            assertThat(Math.hypot(one[0], one[1]))
                    .isCloseTo(chips < -5 ? 0 : ShapedSignal.FULL_AMPLITUDE / 2, within(0.03));
        }
        assertThat(Math.hypot(iq[2 * samples - 2], iq[2 * samples - 1])).isLessThan(1e-4);
    }

    @ParameterizedTest
    @CsvSource({"5, 125e3, 2e6", "7, 125e3, 2.4e6", "8, 500e3, 7.68e6"})
    void beyondItsSkirtsItIsSeventyDecibelsDown(int sf, double widthHz, double rateHz) {
        TxSignal signal = ShapedSignal.of(downlink(Requests.lora(sf, widthHz), 12, 1), 0);
        int size = 2 * Integer.highestOneBit((int) (signal.seconds() * rateHz));
        float[] spectrum = render(signal, rateHz, 0, 0, size);
        new FloatFFT_1D(size).complexForward(spectrum);
        double all = 0;
        double outside = 0;
        for (int bin = 0; bin < size; bin++) {
            double power = Math.pow(Math.hypot(spectrum[2 * bin], spectrum[2 * bin + 1]), 2);
            all += power;
            outside += Math.min(bin, size - bin) * rateHz / size > 0.8 * widthHz ? power : 0;
        }
        assertThat(10 * Math.log10(outside / all)).isLessThan(-70);
    }

    @Test
    void piecesJoinWithoutASeam() {
        TxSignal signal = ShapedSignal.of(downlink(Requests.lora(7, 125e3), 12, 1), 0);
        float[] whole = render(signal, 2e6, 312_345, -1e-4, 20_000);
        for (int from : new int[] {0, 199, 8191, 12_345}) {
            float[] piece = render(signal, 2e6, 312_345, -1e-4 + from / 2e6, 777);
            for (int i = 0; i < piece.length; i++) {
                assertThat(piece[i]).isCloseTo(whole[2 * from + i], within(1e-3f));
            }
        }
    }
}
