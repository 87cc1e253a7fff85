package org.chirpgate.internal.lora.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.chirpgate.Scene.channel;

import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.chirpgate.Scene;
import org.chirpgate.internal.lora.OneChannel;
import org.chirpgate.internal.lora.demodulate.Demodulator;
import org.chirpgate.internal.lora.phy.Framing;
import org.chirpgate.internal.simulate.Transmission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FrameDecoderTest {
    @ParameterizedTest
    @CsvSource({"5, 1, true", "6, 2, true", "8, 3, true", "5, 2, false", "8, 5, false"})
    void aBlockSurvivesAsManyErasuresAsItsCodeAllows(int codingRate, int erased, boolean trusted) {
        Payload payload =
                decode(frame -> frame.codingRate(codingRate).gain(missing(8, codingRate == 6 ? 3 : 0, erased)));
        assertThat(payload.trusted()).isEqualTo(trusted);
    }

    @Test
    void aHeaderSurvivesThreeErasuresButSilenceIsNoHeader() {
        assertThat(decode(frame -> frame.gain(missing(0, 2, 3))).trusted()).isTrue();
        assertThat(decode(frame -> frame.gain(missing(0, 0, 8)))).isNull();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theSecondBlockTellsWhetherTheRateIsReduced(boolean ldro) {
        assertThat(decode(frame -> frame.ldro(ldro)).code().ldro()).isEqualTo(ldro);
    }

    /** Silences a run of symbols in the block that begins with some data symbol. */
    private static DoubleUnaryOperator missing(int block, int first, int count) {
        return t -> {
            double symbol = t * 125e3 / 1024 - 12.25 - block - first;
            return symbol > 0 && symbol < count ? 0 : 1;
        };
    }

    /** Returns the payload of one pass, which is right if it is trusted, or null if there is no header. */
    private static Payload decode(UnaryOperator<Transmission.Builder> change) {
        Scene scene = new Scene(channel(10, 10));
        Transmission frame = scene.add(change.apply(scene.next(10, 20).snrDb(0)));
        OneChannel air = new OneChannel(scene);
        Framing framing = frame.code().framing();
        FrameDecoder decoder = new FrameDecoder(
                new Demodulator(air.lock(), framing, true, true),
                new FrameDecoder.Setup(framing, null, false, false, true, true));
        while (decoder.payload() == null) {
            if (!decoder.decodeBlock()) {
                return null;
            }
        }
        if (decoder.payload().trusted()) {
            assertThat(decoder.payload().bytes()).isEqualTo(frame.payload());
        }
        return decoder.payload();
    }
}
