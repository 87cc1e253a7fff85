package org.chirpgate.internal.live;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.chirpgate.AnyPacket;
import org.chirpgate.Packet;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.crystal.Crystal;
import org.chirpgate.internal.radio.LevelMeter;
import org.chirpgate.internal.radio.LevelMeter.Level;
import org.chirpgate.internal.radio.RateMeter;
import org.chirpgate.internal.status.SignalStatus;
import org.chirpgate.internal.text.Decimals;
import org.chirpgate.internal.text.Hertz;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Watches a radio whose samples do arrive, and says when they are wrong and when they are right again. Only {@link
 * #status} may be called off the gateway's thread.
 */
final class SignalCheck {
    private static final Logger LOG = LoggerFactory.getLogger(SignalCheck.class);

    /** Of air. Longer than any downlink, during which a half-duplex radio may give nothing but zeros. */
    private static final double WINDOW_SECONDS = 5;

    /** Less is one short frame from close by, which is still decoded. */
    private static final double MAX_CLIPPED_SHARE = 0.01;

    /** Advice stands for a minute after its cause, which comes and goes with the traffic. */
    private static final int ADVICE_WINDOWS = 12;

    /** Five minutes. */
    private static final int DEAF_WINDOWS = 60;

    /** One thing that can be wrong, which is logged as it begins and as it ends. */
    private final class Finding {
        private final String recovery;
        private final int heldWindows;
        private String text = "";
        private int clearWindows;

        Finding(String recovery, int heldWindows) {
            this.recovery = recovery;
            this.heldWindows = heldWindows;
        }

        void update(boolean found, Supplier<String> words) {
            if (found) {
                boolean news = text.isEmpty();
                text = words.get();
                clearWindows = 0;
                if (news) {
                    LOG.warn("{}: {}", name, text);
                }
            } else if (!text.isEmpty() && ++clearWindows > heldWindows) {
                text = "";
                LOG.info("{}: {}", name, recovery);
            }
        }
    }

    private final String name;
    private final double givenPpm;
    private final RateMeter rate = new RateMeter();
    private final Crystal crystal = new Crystal();
    private final Finding wrongRate = new Finding("samples come at the right rate again", 0);
    private final Finding dead = new Finding("the samples carry a signal again", 0);
    private final Finding clipping = new Finding("the samples no longer clip", ADVICE_WINDOWS);
    private final Finding coarse = new Finding("the level is high enough again", ADVICE_WINDOWS);
    private final Finding offset = new Finding("carriers lie on their channels again", ADVICE_WINDOWS);
    private final Finding deaf = new Finding("a packet has been heard", 0);
    private LevelMeter meter = new LevelMeter();
    private @Nullable Level level;
    private double windowSeconds;
    private long windows;
    private boolean heard;
    private volatile SignalStatus status = SignalStatus.UNKNOWN;

    SignalCheck(String name, double givenPpm) {
        this.name = name;
        this.givenPpm = givenPpm;
    }

    /** Notes when a stream that should keep to the clock delivered this much air, gaps included. */
    void arrival(double airSeconds, double hostSeconds, double rateHz, boolean afterBreak) {
        if (afterBreak) {
            rate.restart();
        }
        double before = rate.speed();
        rate.add(airSeconds, hostSeconds);
        double speed = rate.speed();
        if (speed != before) {
            wrongRate.update(
                    speed != 1,
                    () -> "samples come at " + Hertz.format(roughly(speed * rateHz)) + "S/s, not "
                            + Hertz.format(Math.rint(rateHz)) + ": check --rate and --format against the sender"
                            + (speed < 1 ? ", and that it and the network keep up" : ""));
            publish();
        }
    }

    private static double roughly(double hertz) {
        return new BigDecimal(hertz).round(new MathContext(3)).doubleValue();
    }

    void samples(SampleFormat format, ByteBuffer block, double airSeconds) {
        meter.add(format, block);
        windowSeconds += airSeconds;
        if (windowSeconds >= WINDOW_SECONDS) {
            judge(meter.level());
            meter = new LevelMeter();
            windowSeconds = 0;
        }
    }

    void packet(AnyPacket packet) {
        crystal.add(packet);
        heard |= packet.crc() != Packet.Crc.BAD;
    }

    private void judge(Level now) {
        level = now;
        boolean alive = now.numbers() && !now.constant();
        dead.update(
                !alive,
                () -> now.numbers()
                        ? "every sample has the same value: check the radio and the program that sends them"
                        : "some samples are not numbers: check --format against the sender");
        if (windows++ == 0 && alive) {
            LOG.info("{}: {}", name, describe(now.dbfs(), now.clippedShare()));
        }
        clipping.update(
                alive && now.clippedShare() > MAX_CLIPPED_SHARE,
                () -> describe(now.dbfs(), now.clippedShare()) + ": lower the gain");
        coarse.update(
                alive && now.coarse(),
                () -> describe(now.dbfs(), 0)
                        + ", so weak frames are lost in rounding: raise the gain, and check the antenna");
        offset.update(crystal.isOff(), () -> crystal.advice(givenPpm));
        deaf.update(
                !heard && windows >= DEAF_WINDOWS,
                () ->
                        "no packet has been heard yet: if devices are sending, decode a recording of this radio with the same channels, which looks for the cause and for its --ppm");
        publish();
    }

    private static String describe(double levelDbfs, double clippedShare) {
        return "the level is " + Decimals.fixed(levelDbfs, 1) + " dBFS"
                + (clippedShare > 0 ? ", and " + Decimals.upTo(100 * clippedShare, 2) + " % of the samples clip" : "");
    }

    private void publish() {
        status = new SignalStatus(
                String.join("; ", texts(dead, wrongRate)),
                texts(clipping, coarse, offset, deaf),
                level == null ? Double.NaN : level.dbfs(),
                level == null ? Double.NaN : level.clippedShare(),
                crystal.errorPpm());
    }

    private static List<String> texts(Finding... findings) {
        return Stream.of(findings)
                .map(finding -> finding.text)
                .filter(text -> !text.isEmpty())
                .toList();
    }

    SignalStatus status() {
        return status;
    }
}
