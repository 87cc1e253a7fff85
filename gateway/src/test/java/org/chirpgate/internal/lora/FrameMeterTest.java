package org.chirpgate.internal.lora;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.chirpgate.Scene.channel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chirpgate.Channel;
import org.chirpgate.Scene;
import org.chirpgate.internal.channel.ChannelContext;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.channel.ChannelPlacement;
import org.chirpgate.internal.channel.Counters;
import org.chirpgate.internal.channel.PendingPacket;
import org.chirpgate.internal.lora.sync.Lock;
import org.chirpgate.internal.lora.sync.Spectra;
import org.chirpgate.internal.simulate.Transmission;
import org.junit.jupiter.api.Test;

/** A frame of SF9 that was read in noise of power 512, against the floors of some antennas. */
class FrameMeterTest {
    private final List<PendingPacket> packets = new ArrayList<>();

    @Test
    void theBestAntennasSnrIsReturnedAndNoFrameBeginsBeforeTheStream() {
        assertThat(report(10, 10, 100)).isCloseTo(10, withinPercentage(15));
        assertThat(packets.getFirst().packet().startSeconds()).isZero();
    }

    @Test
    void aFloorAboveWhatLiesUnderAFrameThatStaysIsLowered() {
        assertThat(report(10, 5000)).isCloseTo(100 / 512.0, withinPercentage(5));
    }

    @Test
    void theSnrEndsAtEightyDb() {
        assertThat(report(1e5, 1)).isCloseTo(1e8, withinPercentage(1));
    }

    private double report(double amplitude, double... floors) {
        Scene scene = new Scene(channel(9, 9));
        Transmission sent = scene.add(scene.next(9, 1).snrDb(-100));
        List<ChannelHistory> antennas = Arrays.stream(floors)
                .mapToObj(floor ->
                        new OneChannel(scene, OneChannel.scaled(scene, t -> Math.sqrt(floor / 5e-5))).history())
                .toList();
        Lock lock = new Spectra(9)
                .send(sent.code().encode(sent.payload()), amplitude)
                .lock(amplitude);
        Pass pass = new Pass(
                new Reception.Context(channel(9, 9), antennas, null, Techniques.ALL),
                new Pass.Plan(lock, Channel.Ldro.AUTO, Pass.Air.TRACKED),
                null);
        while (pass.frame() == null) {
            assertThat(pass.readBlock()).isTrue();
        }
        ChannelPlacement placement = new ChannelPlacement(0, 0, channel(9, 9), 0);
        return new FrameMeter(
                        new ChannelContext(placement, antennas, chips -> chips / 125e3, new Counters(), packets::add))
                .report(pass.frame(), false);
    }
}
