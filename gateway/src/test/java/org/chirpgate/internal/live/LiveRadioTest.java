package org.chirpgate.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.chirpgate.Channel;
import org.chirpgate.internal.kernels.BackendChoice;
import org.chirpgate.internal.peers.StandardError;
import org.chirpgate.internal.radio.SourceAddress;
import org.chirpgate.internal.radio.ThrottledWarning;
import org.chirpgate.internal.region.ChannelChoice;
import org.chirpgate.internal.region.Polarity;
import org.chirpgate.internal.transmit.TransmitSettings;
import org.junit.jupiter.api.Test;

/** A gateway that hears nothing says why. */
class LiveRadioTest {
    private static final SourceAddress PORT = SourceAddress.parse("udp://127.0.0.1:2000?rate=250k");
    private static final Channel CHANNEL = Channel.of(0, 125e3);

    private static RadioSetup setup(Channel... channels) {
        return new RadioSetup(
                PORT,
                new ChannelChoice(null, List.of(channels), List.of(), Polarity.NORMAL, Channel.Ldro.AUTO, null),
                List.of(),
                0);
    }

    @Test
    void aSenderThatNeverStartsIsLoggedOnce() throws IOException {
        LiveRadio radio = new LiveRadio(0, setup(CHANNEL), new GatewayClock());
        assertThat(StandardError.during(() -> IntStream.range(0, 2000)
                        .forEach(round -> assertThat(radio.stalls()).isFalse())))
                .containsOnlyOnce("no samples have come yet");
    }

    @Test
    void theWaitForAPlanIsLoggedAndNamesNoBackEnd() throws IOException {
        LiveRadio radio = new LiveRadio(0, setup(), new GatewayClock());
        GatewaySettings settings = new GatewaySettings(
                List.of(setup()),
                List.of(),
                ForwardFilter.DEFAULT,
                "",
                null,
                BackendChoice.of("auto"),
                1,
                TransmitSettings.NONE);
        try (SharedReceiver receiver = new SharedReceiver(List.of(radio), settings, uplink -> {})) {
            assertThat(StandardError.during(() ->
                            receiver.reconfigure(List.of(radio), () -> radio.configure(radio.setup(), radio.tuning()))))
                    .contains("waiting for the server's channels")
                    .doesNotContain("back end");
            assertThat(receiver.backend()).isEqualTo("none yet");
        }
    }

    @Test
    void foreignTextInAWarningStaysText() {
        assertThat(StandardError.during(() -> new ThrottledWarning().raise(() -> "a\u001b[2J")))
                .contains("a\\u001b[2J");
    }

    @Test
    void everyRecoveryIsLogged() throws IOException {
        LiveRadio radio = new LiveRadio(0, setup(CHANNEL), new GatewayClock());
        String log = StandardError.during(() -> IntStream.range(0, 4).forEach(outage -> {
            radio.queue().write(ByteBuffer.allocate(80));
            radio.advance(radio.queue().poll());
            radio.queue().down("gone");
            radio.interrupt();
        }));
        assertThat(log.lines().filter(line -> line.contains("samples are arriving again, after")))
                .hasSize(3);
    }

    @Test
    void aRadioThatStreamsOneValueIsAtFault() throws IOException {
        LiveRadio radio = new LiveRadio(0, setup(CHANNEL), new GatewayClock());
        for (int i = 0; i < 160; i++) {
            radio.queue().write(ByteBuffer.allocate(1 << 16));
            radio.advance(radio.queue().poll());
        }
        assertThat(radio.status().signal().fault()).startsWith("every sample has the same value");
    }
}
