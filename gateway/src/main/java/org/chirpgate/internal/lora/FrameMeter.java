package org.chirpgate.internal.lora;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.chirpgate.AntennaLevel;
import org.chirpgate.Channel;
import org.chirpgate.Packet;
import org.chirpgate.internal.channel.ChannelContext;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.channel.ChannelPlacement;
import org.chirpgate.internal.channel.MeasuredLevel;
import org.chirpgate.internal.channel.PendingPacket;
import org.chirpgate.internal.kernels.Windows;
import org.chirpgate.internal.lora.phy.FrameCode;

/** Measures one channel's frames, and puts them in the user's units. */
final class FrameMeter {
    /** Bins enough to know the power that is left under a frame to 3 %. */
    private static final int RESIDUAL_BINS = 1024;

    /** A floor further below what lies under the frame than this is taken to be a muted radio's, and raised. */
    private static final double MAX_INTERFERENCE = 1000;

    /** Keeps the SNR of a signal without noise finite. */
    private static final double MAX_SNR = 1e8;

    private final ChannelContext context;
    private final ChannelPlacement placement;

    FrameMeter(ChannelContext context) {
        this.context = context;
        placement = context.placement();
    }

    /** Reports a frame, and returns the highest of its antennas' SNRs, as a ratio. The packet has their sum, and the highest RSSI. */
    double report(Frame frame, boolean subtracted) {
        List<AntennaLevel> levels = new ArrayList<>();
        double snr = 0;
        double highest = 0;
        double rssiDbfs = Double.NEGATIVE_INFINITY;
        for (int a = 0; a < context.antennas().size(); a++) {
            double signal = frame.estimate().signalPower()
                    * frame.estimate().beam().gain(a).power();
            if (signal > 0) {
                double own = signal / noisePower(frame, a, signal, subtracted);
                double power = signal * context.antennas().get(a).powerScale();
                levels.add(new MeasuredLevel(a, 10 * Math.log10(own), 10 * Math.log10(power)));
                snr += own;
                highest = Math.max(highest, own);
                rssiDbfs = Math.max(rssiDbfs, levels.getLast().rssiDbfs());
            }
        }
        Channel channel = placement.channel();
        FrameCode code = frame.payload().code();
        Packet.Crc passed = code.header().crc() ? Packet.Crc.OK : Packet.Crc.NONE;
        Packet packet = new Packet(
                placement.radio(),
                placement.index(),
                channel,
                Math.max(0, seconds(frame.start())),
                seconds(frame.end()),
                frame.lock().sf(),
                code.header().codingRate(),
                code.ldro(),
                frame.lock().syncWord(),
                frame.payload().trusted() ? passed : Packet.Crc.BAD,
                HexFormat.of().formatHex(frame.payload().bytes()),
                10 * Math.log10(snr),
                rssiDbfs,
                placement.cfoHz(frame.lock().cfoBins()
                        * channel.bandwidthHz()
                        / code.framing().chips()));
        context.packets()
                .accept(new PendingPacket(
                        packet,
                        seconds((double) context.history().now()),
                        seconds(frame.lock().tracker().timeOf(0)),
                        context.antennas().size() > 1 ? levels : List.of()));
        return highest;
    }

    /** The floor is too high on a channel that is never quiet, and what lies under the frame includes other frames. */
    private double noisePower(Frame frame, int antenna, double signal, boolean subtracted) {
        ChannelHistory history = context.antennas().get(antenna);
        double residual = subtracted ? residualPower(frame, history) : 0;
        double under = residual > 0
                ? residual
                : frame.estimate().otherPower() * frame.estimate().beam().noise(antenna);
        return Math.max(Math.clamp(history.noisePower(), under / MAX_INTERFERENCE, under), signal / MAX_SNR);
    }

    /** Returns the power in the bandwidth over the frame's last symbols, now that it has been subtracted. */
    private static double residualPower(Frame frame, ChannelHistory history) {
        int sf = frame.lock().sf();
        int count = Math.clamp(
                RESIDUAL_BINS >> sf, 1, frame.payload().code().block(0).symbols());
        Windows windows = history.windows(sf, 0);
        for (int i = 0; i < count; i++) {
            frame.estimate()
                    .tracker()
                    .aim(windows, frame.estimate().data().reversed().get(i).position(), false);
        }
        history.correlate();
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += windows.meanPower(i);
        }
        return sum / count * (1 << sf);
    }

    private double seconds(double chips) {
        return context.radioSeconds().applyAsDouble(chips);
    }
}
