package org.chirpgate.internal.lora.decode;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.chirpgate.internal.lora.demodulate.Demodulator;
import org.chirpgate.internal.lora.phy.FrameCode;
import org.chirpgate.internal.lora.phy.Framing;
import org.chirpgate.internal.lora.phy.Header;
import org.chirpgate.internal.lora.phy.Whitening;
import org.chirpgate.internal.lora.sync.Spectra;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The frame decoder's close calls in its first two blocks. */
class HeaderAndRateTest {
    private static final Framing FRAMING = new Framing(9, true, false);
    private static final byte[] PAYLOAD = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10};

    private final Spectra spectra = new Spectra(9);

    @ParameterizedTest
    @CsvSource({"1.9, false", "3, true"})
    void aValidHeaderThatNoiseExplainsAsWellIsRefused(double amplitude, boolean accepted) {
        spectra.send(encode(PAYLOAD, true, false), amplitude);
        assertThat(decoder(amplitude, false).decodeBlock()).isEqualTo(accepted);
    }

    @ParameterizedTest
    @CsvSource({"2, true", "3, false"})
    void aHeaderMayOverruleTwoClearSymbolsButNotThree(int wrong, boolean accepted) {
        int[] shifts = encode(PAYLOAD, true, false);
        for (int i = 0; i < wrong; i++) {
            shifts[i] += 100 + 44 * i;
        }
        spectra.send(shifts, 10);
        assertThat(decoder(10, false).decodeBlock()).isEqualTo(accepted);
    }

    /** Without a CRC, a reading that differs in its payload would be a rival. */
    @Test
    void theLikelierOfTwoHeadersStandsAndTheOthersReadingIsDropped() {
        spectra.send(Arrays.copyOf(encode(new byte[30], false, false), 8), 3.95);
        spectra.send(encode(PAYLOAD, false, false), 4);
        Payload payload = finish(decoder(4, false));
        assertThat(payload.bytes()).isEqualTo(PAYLOAD);
        assertThat(payload.trusted()).isTrue();
    }

    @Test
    void aRateThatIsKnownIsNotQuestioned() {
        spectra.send(encode(PAYLOAD, true, true), 10);
        assertThat(finish(decoder(10, true)).code().ldro()).isFalse();
        FrameDecoder free = decoder(10, false);
        assertThat(finish(free).code().ldro()).isTrue();
        assertThat(free.doubtfulLdro()).isFalse();
    }

    /** Zeros fit both codes, and the reduced one has fewer words to spread its odds over. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aBlockOfZerosIsInDoubtAndFollowsTheUsualRuleOnlyWithACrc(boolean crc) {
        spectra.send(encode(Whitening.apply(new byte[10]), crc, false), 10);
        FrameDecoder decoder = decoder(10, false);
        assertThat(finish(decoder).code().ldro()).isEqualTo(!crc);
        assertThat(decoder.doubtfulLdro()).isTrue();
    }

    /** The stronger bins make one rate look better, until it turns out that they form no codeword. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theRateIsChosenByItsCodewordsAndNotByItsBins(boolean ldro) {
        int[] shifts = encode(PAYLOAD, true, ldro);
        spectra.send(shifts, 4);
        for (int i = 8; i < 13; i++) {
            spectra.set(i, 4 * (i * i * i % 127) + (ldro ? 2 : 0), 4.5);
        }
        FrameDecoder decoder = decoder(4, false);
        assertThat(finish(decoder).code().ldro()).isEqualTo(ldro);
    }

    private static int[] encode(byte[] payload, boolean crc, boolean ldro) {
        return new FrameCode(FRAMING, new Header(payload.length, 5, crc), ldro).encode(payload);
    }

    private FrameDecoder decoder(double amplitude, boolean ldroKnown) {
        return new FrameDecoder(
                new Demodulator(spectra.lock(amplitude), FRAMING, false, true),
                new FrameDecoder.Setup(FRAMING, null, false, ldroKnown, true, true));
    }

    private static Payload finish(FrameDecoder decoder) {
        while (decoder.payload() == null) {
            assertThat(decoder.decodeBlock()).isTrue();
        }
        return decoder.payload();
    }
}
