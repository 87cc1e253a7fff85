package org.chirpgate.internal.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.chirpgate.AnyChannel;
import org.chirpgate.AnyPacket;
import org.chirpgate.Channel;
import org.chirpgate.internal.kernels.BackendChoice;
import org.chirpgate.internal.peers.Peers;
import org.chirpgate.internal.radio.SourceAddress;
import org.chirpgate.internal.radio.Tap;
import org.chirpgate.internal.radio.TransmitAddress;
import org.chirpgate.internal.radio.soapy.Puppet;
import org.chirpgate.internal.region.ChannelChoice;
import org.chirpgate.internal.region.Polarity;
import org.chirpgate.internal.region.Region;
import org.chirpgate.internal.region.TransmitRules;
import org.chirpgate.internal.simulate.Air;
import org.chirpgate.internal.simulate.Transmission;
import org.chirpgate.internal.transmit.Downlink;
import org.chirpgate.internal.transmit.DownlinkReport;
import org.chirpgate.internal.transmit.LoraModulation;
import org.chirpgate.internal.transmit.Result;
import org.chirpgate.internal.transmit.Start;
import org.chirpgate.internal.transmit.TransmitSettings;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The whole gateway with radios that it opens itself, and with a transmitter that its receiver hears. */
class DuplexTest {
    private static final double RATE_HZ = 1e6;
    private static final int SLICE = 2000;
    private static final byte[] UPLINK = {0x40, 1, 2, 3};

    private final List<AnyPacket> packets = new CopyOnWriteArrayList<>();
    private final List<DownlinkReport> reports = new CopyOnWriteArrayList<>();
    private Gateway gateway;
    private FutureTask<Void> running;

    private void start(String source, String transmit) throws IOException {
        List<AnyChannel> channels =
                List.of(Channel.of(868_100_000, 125e3), Channel.of(868_300_000, 125e3), Channel.of(868_500_000, 125e3));
        RadioSetup radio = new RadioSetup(
                SourceAddress.parse(source),
                new ChannelChoice(null, channels, List.of(7), Polarity.NORMAL, Channel.Ldro.AUTO, null),
                List.of(),
                0,
                transmit == null ? null : TransmitAddress.parse(transmit));
        gateway = new Gateway(
                new GatewaySettings(
                        List.of(radio),
                        List.of(),
                        ForwardFilter.DEFAULT,
                        "",
                        null,
                        BackendChoice.of("vector"),
                        1,
                        new TransmitSettings(TransmitRules.of(Region.named("EU868")), null, null, null, null, null)),
                uplink -> packets.add(uplink.packet()),
                reports::add);
        running = new FutureTask<>(() -> {
            gateway.run(false);
            return null;
        });
        Thread.ofPlatform().daemon().start(running);
    }

    @AfterEach
    void stop() throws Exception {
        if (running != null) {
            gateway.stop();
            running.get(90, TimeUnit.SECONDS);
        }
    }

    /** A tenth of a second, with an uplink on 868.3 MHz from 10 ms on. */
    private static float[] clip(double rateHz, double centerHz) {
        Transmission frame = Transmission.of(7, UPLINK)
                .channel(868_300_000, 125e3)
                .startSeconds(0.01)
                .snrDb(15)
                .build();
        float[] iq = new float[2 * (int) (rateHz / 10)];
        new Air(rateHz, centerHz, 0.01, List.of(frame), 1).next(iq, iq.length / 2);
        return iq;
    }

    @Test
    void aLocalRadioIsHeardAtTheRateThatItTurnsOutToHave() throws Exception {
        Puppet.reset();
        start("soapy://puppet", null);
        Tap.await(() -> Puppet.get("rx.active").equals("true"));
        float[] iq = clip(2.5e6, Puppet.number("rx.center"));
        for (int at = 0; at < iq.length; at += 2 * SLICE) {
            Puppet.feed(Arrays.copyOfRange(iq, at, at + 2 * SLICE), 0);
        }
        Tap.await(() -> !packets.isEmpty());
        assertThat(packets.getFirst().payload()).isEqualTo(UPLINK);
        assertThat(gateway.downlinks()).as("without a transmitter named").isNull();
    }

    @Test
    void aRadioThatCannotDoAsAskedStopsTheGatewayWithTheCause() throws Exception {
        Puppet.reset();
        assertThatIllegalStateException()
                .isThrownBy(() -> start("soapy://puppet", "soapy://hackrf"))
                .withMessageContaining("soapysdr-module-hackrf");
        start("soapy://puppet?antenna=X", null);
        FutureTask<Void> refused = running;
        running = null;
        assertThatThrownBy(() -> refused.get(90, TimeUnit.SECONDS))
                .cause()
                .hasMessage("soapy://puppet: the radio has no antenna 'X': it has LOW, HIGH");
    }

    @Test
    void itsOwnDownlinkAndThatsMirrorImageAreNoPacketsAndAnUplinkMeanwhileIs() throws Exception {
        int port = Peers.freePort();
        try (ServerSocket radio = Tap.listen(0)) {
            start("tcp://:" + radio.getLocalPort() + "?rate=1M&center=868.3M&format=cf32", "tcp://:" + port);
            // After a break, the gateway's clock is no longer the count of samples.
            try (Socket first = radio.accept()) {
                first.getOutputStream().write(new byte[80_000]);
            }
            try (Socket received = radio.accept();
                    Socket sent = new Socket(Tap.LOOPBACK, port)) {
                sent.setSoTimeout(90_000);
                loopBack(sent, received);
            }
        }
        assertThat(packets).singleElement().extracting(AnyPacket::payload).isEqualTo(UPLINK);
        assertThat(gateway.statistics().goodPackets()).isOne();
        assertThat(Summary.of(gateway.status())).contains("own packets left out: 1", "downlinks: 1 sent");
        double apartMicros =
                packets.getFirst().startSeconds() * 1e6 - reports.getLast().startMicros();
        assertThat(apartMicros).isCloseTo(10_000, within(40.0));
    }

    /** Plays the air: the downlink on 868.1 MHz, its image on 868.5, and from 10 ms into it an uplink between them. */
    private void loopBack(Socket sent, Socket received) throws Exception {
        LoraModulation lora = new LoraModulation(7, 125e3, 5, 8, 0x34, true, true, true);
        Downlink downlink =
                new Downlink(new Start.Now(), 868_100_000, 14, lora, new byte[] {0x60, 9, 8, 7, 6, 5, 4, 3});
        float[] uplink = clip(RATE_HZ, 868.3e6);
        int played = -1;
        int submitted = 0;
        for (long slice = 0; !isOver(); slice++) {
            assertThat(slice).as("slices of air").isLessThan(30_000);
            if (slice % 50 == 0 && submitted == reports.size() && played < 0) {
                submitted++;
                gateway.downlinks().submit("test", downlink, report -> {});
            }
            ByteBuffer air =
                    ByteBuffer.wrap(sent.getInputStream().readNBytes(8 * SLICE)).order(ByteOrder.LITTLE_ENDIAN);
            for (int at = 0; at < air.limit(); at += 8) {
                float re = air.getFloat(at);
                float im = air.getFloat(at + 4);
                // The frame begins 20 µs after its ramp is half way up.
                played = played >= 0 ? played + 1 : Math.hypot(re, im) > 0.38 ? 0 : -1;
                int from = 2 * (played - 20);
                boolean heard = from >= 0 && from < uplink.length;
                air.putFloat(at, 0.1f * re + 0.02f * re + (heard ? uplink[from] : 0));
                air.putFloat(at + 4, 0.1f * im - 0.02f * im + (heard ? uplink[from + 1] : 0));
            }
            received.getOutputStream().write(air.array());
            Thread.sleep(2);
        }
    }

    private boolean isOver() {
        return !packets.isEmpty()
                && gateway.status().radios().getFirst().ownPackets() + packets.size() > 1
                && reports.stream().anyMatch(report -> report.result() == Result.SENT);
    }
}
