package org.chirpgate.internal.receive;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.chirpgate.Channel;
import org.chirpgate.Packet;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.channel.NoiseFloor;
import org.chirpgate.internal.kernels.Windows;
import org.chirpgate.internal.lora.phy.FrameCode;

/** Measures one channel's frames, and puts them in the user's units. */
final class Reporter {
    /** Bins enough to know the power that is left under a frame to 3 %. */
    private static final int RESIDUAL_BINS = 1024;

    /** A floor further below what lies under the frame than this is taken to be a muted radio's, and raised. */
    private static final double MAX_INTERFERENCE = 1000;

    /** Keeps the SNR of a signal without noise finite. */
    private static final double MAX_SNR = 1e8;

    private final Tuning tuning;
    private final BankFeed feed;
    private final ChannelHistory ring;
    private final NoiseFloor floor;
    private final List<Report> reports = new ArrayList<>();
    private double scale = 1;

    Reporter(Tuning tuning, BankFeed feed, ChannelHistory ring, NoiseFloor floor) {
        this.tuning = tuning;
        this.feed = feed;
        this.ring = ring;
        this.floor = floor;
    }

    /** Returns the reports made, for the caller to empty. */
    List<Report> reports() {
        return reports;
    }

    /** Sets what turns a power in the ring into one of the radio's samples. */
    void setScale(double powerScale) {
        scale = powerScale;
    }

    /** Reports a frame, and returns its SNR as a ratio. */
    double report(Frame frame, boolean subtracted) {
        double signal = scale * frame.trace().signalPower();
        // The floor is too high on a channel that is never quiet, and what lies under the frame includes other frames.
        double under =
                scale * (subtracted ? residualPower(frame) : frame.trace().otherPower());
        double noise = Math.max(Math.clamp(floor.power(), under / MAX_INTERFERENCE, under), signal / MAX_SNR);

        Channel channel = tuning.channel();
        FrameCode code = frame.payload().code();
        Packet.Crc passed = code.header().crc() ? Packet.Crc.OK : Packet.Crc.NONE;
        Packet packet = new Packet(
                tuning.radio(),
                tuning.index(),
                channel,
                Math.max(0, seconds(frame.start())),
                seconds(frame.end()),
                frame.lock().sf(),
                code.header().codingRate(),
                code.ldro(),
                frame.lock().syncWord(),
                frame.payload().trusted() ? passed : Packet.Crc.BAD,
                HexFormat.of().formatHex(frame.payload().bytes()),
                10 * Math.log10(signal / noise),
                10 * Math.log10(signal),
                tuning.cfoHz(frame.lock().cfoBins()
                        * channel.bandwidthHz()
                        / code.framing().chips()));
        reports.add(new Report(
                packet,
                seconds((double) ring.now()),
                seconds(frame.lock().tracker().timeOf(0))));
        return signal / noise;
    }

    /** Returns the power in the bandwidth over the frame's last symbols, now that it has been subtracted. */
    private double residualPower(Frame frame) {
        int sf = frame.lock().sf();
        int count = Math.clamp(
                RESIDUAL_BINS >> sf, 1, frame.payload().code().block(0).symbols());
        Windows windows = ring.windows(sf, 0);
        for (int i = 0; i < count; i++) {
            frame.trace()
                    .tracker()
                    .aim(windows, frame.trace().data().reversed().get(i).position(), false);
        }
        ring.correlate();
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += windows.meanPower(i);
        }
        return sum > 0 ? sum / count * (1 << sf) : frame.trace().otherPower();
    }

    private double seconds(double chips) {
        return feed.radioSeconds(chips / tuning.channel().bandwidthHz());
    }
}
