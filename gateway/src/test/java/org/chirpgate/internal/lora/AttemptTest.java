package org.chirpgate.internal.lora;

import static org.assertj.core.api.Assertions.assertThat;
import static org.chirpgate.Scene.channel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chirpgate.Channel;
import org.chirpgate.Scene;
import org.chirpgate.internal.lora.demodulate.PhaseModel;
import org.chirpgate.internal.lora.phy.FrameCode;
import org.chirpgate.internal.lora.phy.Framing;
import org.chirpgate.internal.lora.phy.Header;
import org.chirpgate.internal.lora.phy.Whitening;
import org.chirpgate.internal.lora.sync.Complex;
import org.chirpgate.internal.lora.sync.Lock;
import org.chirpgate.internal.lora.sync.Spectra;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which passes follow one that fails, what each assumes, and which of them is believed. */
class AttemptTest {
    private static final byte[] PAYLOAD = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16};
    private static final FrameCode CODE = code(true, false);

    /** Only its times are used. */
    private static final OneChannel AIR = new OneChannel(new Scene(channel(9, 9)));

    private final Spectra spectra = new Spectra(9);
    private final List<Pass> passes = new ArrayList<>();
    private Channel channel = channel(9, 9);
    private Techniques techniques = Techniques.ALL;

    @Test
    void aCleanFrameTakesOnePassAndItsPreambleIsKeptOnce() {
        Lock lock = spectra.send(CODE.encode(PAYLOAD), 10).lock(10);
        assertThat(read(lock).head()).isEqualTo(lock.observations());
        assertThat(airs()).containsExactly(Pass.Air.TRACKED);
    }

    @Test
    void aSteadyFrameThatFailsIsOnlyReadAgainAsAChipWould() {
        assertThat(read(spectra.send(withBadCrc(), 10).lock(10))).isNull();
        assertThat(airs()).containsExactly(Pass.Air.TRACKED, Pass.Air.UNKNOWN);
        assertThat(passes)
                .map(pass -> pass.frame().estimate().model())
                .containsExactly(PhaseModel.EARLY_GRID, PhaseModel.UNKNOWN);
    }

    @Test
    void aFadingFrameIsReadInHindsightAndWithItsEchoesFirst() {
        read(spectra.send(withBadCrc(), i -> new Complex(8 - 0.9 * i, 0.02 * i * i))
                .lock(8));
        assertThat(airs())
                .containsExactly(
                        Pass.Air.TRACKED, Pass.Air.FADING, Pass.Air.ECHOES, Pass.Air.UNKNOWN, Pass.Air.UNKNOWN);
        assertThat(passes)
                .map(pass -> pass.frame().estimate().raked())
                .containsExactly(false, false, true, false, false);
        assertThat(passes.getLast().plan().ldro()).isEqualTo(Channel.Ldro.OFF);
        assertThat(passes.get(1).evidence()).isGreaterThan(passes.get(0).evidence() + 10);
    }

    @Test
    void hindsightIsOfNoUseWithoutAPhase() {
        read(spectra.send(withBadCrc(), i -> Complex.unit(0.37 * i * i).times(i % 6 < 3 ? 10 : 20))
                .lock(10));
        assertThat(passes.getFirst().frame().estimate().tracker().hasFaded()).isTrue();
        assertThat(airs()).containsExactly(Pass.Air.TRACKED, Pass.Air.ECHOES, Pass.Air.UNKNOWN, Pass.Air.UNKNOWN);
    }

    /** A second block of zeros fits both rates, and the likelier one is not that of these senders. */
    @ParameterizedTest
    @CsvSource({"true, true", "false, false"})
    void aRateThatWasInDoubtIsTriedTheOtherWay(boolean crc, boolean ldro) {
        byte[] payload = PAYLOAD.clone();
        System.arraycopy(Whitening.apply(new byte[6]), 0, payload, 0, 6);
        Frame frame = read(spectra.send(code(crc, ldro).encode(payload), 10).lock(10));
        assertThat(frame.payload().bytes()).isEqualTo(payload);
        assertThat(passes)
                .map(pass -> pass.plan().ldro())
                .containsExactly(Channel.Ldro.AUTO, ldro ? Channel.Ldro.ON : Channel.Ldro.OFF);
    }

    @Test
    void theOtherRateFailingTooPlansNothingAnew() {
        int[] shifts = withBadCrc();
        Arrays.fill(shifts, 8, 13, 0);
        read(spectra.send(shifts, 10).lock(10));
        assertThat(passes)
                .map(pass -> pass.plan().ldro())
                .containsExactly(Channel.Ldro.AUTO, Channel.Ldro.ON, Channel.Ldro.AUTO);
    }

    @Test
    void locksAreTriedUntilOneHasAHeaderAndThenOnlyOneThatAgreesWithIt() {
        spectra.send(withBadCrc(), 10);
        Lock empty = new Spectra(9).lock(10);
        Lock right = spectra.lock(10);
        Lock near = spectra.lock(new Complex(10, 0), 0.3);
        read(empty, right, spectra.lock(new Complex(10, 0), 1), near);
        assertThat(passes).map(pass -> pass.plan().lock()).containsExactly(empty, right, near);
    }

    @Test
    void noFurtherPassReadsSamplesThatHaveLeftTheHistory() {
        Lock old = spectra.lock(new Complex(10, 0), AIR.history().oldest());
        read(old, old);
        assertThat(passes).hasSize(1);
    }

    /** Two symbols have jumped, and other bins have the predicted gain. Only the last pass reads them rightly. */
    @ParameterizedTest
    @CsvSource({"10, 30, true", "3.5, -4, false"})
    void aLaxerPassIsBelievedOnlyIfItExplainsTheSamplesBetter(double amplitude, double jumped, boolean believed) {
        int[] right = CODE.encode(PAYLOAD);
        int[] wrong = withBadCrc();
        spectra.send(wrong, amplitude);
        for (int i = 0; i < right.length; i++) {
            if (right[i] != wrong[i]) {
                spectra.send(i, right[i], new Complex(jumped, 0));
            }
        }
        techniques = new Techniques(true, true, true, true, false, true);
        Frame frame = read(spectra.lock(amplitude));
        assertThat(airs()).endsWith(Pass.Air.UNKNOWN);
        assertThat(passes.getLast().frame().payload().trusted()).isTrue();
        assertThat(frame != null).isEqualTo(believed);
    }

    @Test
    void coherentDetectionCanBeTurnedOff() {
        techniques = new Techniques(true, true, true, false, true, true);
        assertThat(read(spectra.send(CODE.encode(PAYLOAD), 10).lock(10))
                        .estimate()
                        .model())
                .isEqualTo(PhaseModel.UNKNOWN);
    }

    @ParameterizedTest
    @CsvSource({"ON, true", "OFF, false"})
    void aChannelsOwnRateIsNeverQuestioned(Channel.Ldro setting, boolean heard) {
        channel = channel.withLdro(setting);
        assertThat(read(spectra.send(code(true, true).encode(PAYLOAD), 10).lock(10)) != null)
                .isEqualTo(heard);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aFrameWithoutAHeaderIsReadAsWasAgreed(boolean sx127x) {
        channel = channel.withImplicitHeader(new Channel.ImplicitHeader(PAYLOAD.length, 5, true, sx127x));
        FrameCode code = new FrameCode(new Framing(6, false, sx127x), CODE.header(), false);
        Lock lock = new Spectra(6)
                .send(code.encode(PAYLOAD), 10)
                .lock(new Complex(10, 0), -64 * code.framing().fillerSymbols());
        assertThat(read(lock).payload().bytes()).isEqualTo(PAYLOAD);
    }

    @Test
    void longSymbolsAreExpectedAtTheReducedRate() {
        byte[] zeros = Whitening.apply(new byte[PAYLOAD.length]);
        FrameCode code = new FrameCode(new Framing(11, true, false), CODE.header(), true);
        assertThat(read(new Spectra(11).send(code.encode(zeros), 10).lock(10))).isNotNull();
        assertThat(passes).hasSize(1);
    }

    private static FrameCode code(boolean crc, boolean ldro) {
        return new FrameCode(new Framing(9, true, false), new Header(PAYLOAD.length, 5, crc), ldro);
    }

    /** Returns shifts whose third block is a codeword with one wrong bit. */
    private static int[] withBadCrc() {
        int[] shifts = CODE.encode(PAYLOAD);
        byte[] nibbles = CODE.block(2).nibbles(Arrays.copyOfRange(shifts, 13, 18));
        nibbles[5] ^= 1;
        System.arraycopy(CODE.block(2).encode(nibbles, 0), 0, shifts, 13, 5);
        return shifts;
    }

    /** Makes passes until one is believed, and returns its frame, or null. */
    private Frame read(Lock... locks) {
        Attempt attempt = new Attempt(
                new Reception.Context(channel, List.of(AIR.history()), AIR.synchronizer(), techniques), List.of(locks));
        do {
            Pass pass = attempt.pass();
            passes.add(pass);
            assertThat(passes).hasSizeLessThan(10);
            boolean readable = true;
            while (readable && pass.frame() == null) {
                readable = pass.readBlock();
            }
            if (readable && attempt.judge(pass.frame())) {
                return pass.frame();
            }
        } while (attempt.startPass());
        return null;
    }

    private List<Pass.Air> airs() {
        return passes.stream().map(pass -> pass.plan().air()).toList();
    }
}
