package org.chirpgate.internal.radio.soapy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.LongStream;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.radio.DriverOptions;
import org.chirpgate.internal.radio.SourceAddress;
import org.chirpgate.internal.radio.SourceOptions;
import org.chirpgate.internal.text.Decimals;
import org.chirpgate.internal.text.Hertz;
import org.chirpgate.internal.text.Printable;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sets up one direction of one channel. A driver reports success for a setting that it lacks, so each is read back. What
 * the radio cannot do is an {@link IllegalArgumentException}, which trying again would not cure.
 */
final class Chain {
    private static final Logger LOG = LoggerFactory.getLogger(Chain.class);

    /** A rate this close to the one asked for is rounding: it moves a join's answer by half a microsecond. */
    private static final double RATE_TOLERANCE = 1e-7;

    /** Above the step of usual synthesizers, and far below any crystal's error. */
    private static final double CENTER_TOLERANCE_HZ = 100;

    /** Half the coarsest gain step that we know, a HackRF's 8 dB. */
    private static final double GAIN_TOLERANCE_DB = 4;

    private final SoapyDevice device;
    private final SoapyDevice channel;
    private final int index;
    private final Direction direction;
    private final SourceAddress address;
    private final DriverOptions options;
    private final List<String> report = new ArrayList<>();

    /** The part of the crystal's error that the driver does not correct, as a factor on every frequency. */
    private double crystal = 1;

    private @Nullable Double overallDb;

    Chain(SoapyDevice device, Direction direction, SourceAddress address) throws IOException {
        this(device, direction, address, address.options().driver().channel());
    }

    /** Takes another channel than the one that the address names. */
    Chain(SoapyDevice device, Direction direction, SourceAddress address, int index) throws IOException {
        this.index = index;
        this.device = device;
        this.direction = direction;
        this.address = address;
        options = address.options().driver();
        long channels = device.count("getNumChannels", direction.code());
        if (index >= channels) {
            throw new IllegalArgumentException("the radio cannot " + verb()
                    + (channels == 0 ? "" : " on channel " + index + ": its last is " + (channels - 1)));
        }
        channel = device.channel(direction, index);
    }

    private String verb() {
        return direction.name().toLowerCase(Locale.ROOT);
    }

    /** Returns the least rate that the radio offers from this one up. */
    double rateFrom(double rateHz) throws IOException {
        return Range.atLeast(channel.ranges("getSampleRateRange"), rateHz);
    }

    /** Applies everything but the centre and the gain, and returns the rate that the radio has. */
    double configure(double rateHz, double ppm) throws IOException {
        for (Map.Entry<String, String> setting : options.settings().entrySet()) {
            write(setting.getKey(), setting.getValue());
        }
        Boolean biasTee = address.options().biasTee();
        if (biasTee != null) {
            setBiasTee(biasTee);
        }
        double actualHz = setRate(rateHz);
        setBandwidth(actualHz);
        setAntenna();
        if (ppm != 0) {
            correct(ppm);
        }
        return actualHz;
    }

    private double setRate(double rateHz) throws IOException {
        try {
            channel.set("setSampleRate", rateHz);
        } catch (IOException e) {
            requireIn(channel.ranges("getSampleRateRange"), rateHz, "run at", "S/s");
            throw e;
        }
        double actualHz = rate(rateHz);
        if (!(actualHz > 0 && Double.isFinite(actualHz))) {
            throw new IllegalArgumentException("the driver does not tell its sample rate");
        }
        if (actualHz != rateHz) {
            warn("runs at " + Hertz.format(actualHz) + "S/s, not " + Hertz.format(rateHz));
        }
        report.add(Hertz.format(actualHz) + "S/s");
        return actualHz;
    }

    /** Reads the rate, and takes one that is only rounded differently for the expected one. */
    double rate(double expectedHz) throws IOException {
        double actualHz = channel.number("getSampleRate");
        return Math.abs(actualHz / expectedHz - 1) < RATE_TOLERANCE ? expectedHz : actualHz;
    }

    private void setBandwidth(double rateHz) throws IOException {
        List<Range> ranges = channel.ranges("getBandwidthRange");
        Double givenHz = options.bandwidthHz();
        if (givenHz == null && ranges.isEmpty()) {
            return;
        }
        if (givenHz != null) {
            requireIn(ranges, givenHz, "filter to", "Hz");
        }
        channel.set("setBandwidth", givenHz == null ? Range.atLeast(ranges, rateHz) : givenHz);
        double actualHz = channel.number("getBandwidth");
        if (actualHz > 0) {
            report.add("filter " + Hertz.format(actualHz) + "Hz");
        } else if (givenHz != null) {
            throw new IllegalArgumentException("the radio has no filter to set: leave out bandwidth");
        }
    }

    private void setAntenna() throws IOException {
        String wanted = options.antenna();
        if (wanted != null) {
            requireAmong(channel.texts("listAntennas"), wanted, "antenna");
            channel.set("setAntenna", wanted);
        }
        String actual = channel.text("getAntenna");
        if (wanted != null && !wanted.equals(actual)) {
            throw new IllegalArgumentException("the radio stays on antenna " + Printable.quote(actual));
        }
        if (!actual.isEmpty()) {
            report.add("antenna " + actual);
        }
    }

    private void correct(double ppm) throws IOException {
        double byDriver = 0;
        if (channel.truth("hasFrequencyCorrection")) {
            channel.set("setFrequencyCorrection", ppm);
            byDriver = channel.number("getFrequencyCorrection");
        }
        crystal = 1 + (ppm - byDriver) * 1e-6;
        report.add(Decimals.upTo(ppm, 3) + " ppm");
    }

    private void setBiasTee(boolean on) throws IOException {
        List<String> keys = device.keys("getSettingInfo");
        for (String key : Quirks.biasTeeKeys(direction)) {
            if (keys.contains(key)) {
                write(key, String.valueOf(on));
                return;
            }
        }
        if (on) {
            throw new IllegalArgumentException("the driver offers no bias tee");
        }
    }

    private void write(String key, String value) throws IOException {
        List<String> ofChannel = channel.keys("getChannelSettingInfo");
        String actual;
        if (ofChannel.contains(key)) {
            channel.set("writeChannelSetting", key, value);
            actual = channel.text("readChannelSetting", key);
        } else {
            List<String> keys = new ArrayList<>(device.keys("getSettingInfo"));
            keys.addAll(ofChannel);
            device.set("writeSetting", key, value);
            actual = device.text("readSetting", key);
            // Drivers have settings that they do not list, so one that reads back needs no listing.
            if (!actual.equalsIgnoreCase(value)) {
                requireAmong(keys, key, "setting");
            }
        }
        if (!actual.equalsIgnoreCase(value)) {
            warn("reads " + key + " back as " + Printable.quote(actual) + ", not " + Printable.quote(value));
        }
        report.add(key + " " + actual);
    }

    /** Sets the gain that the address asks for or, without one, this share of the way up its range. */
    void setGain(double defaultShare) throws IOException {
        Double givenDb = address.options().gainDb();
        boolean automatic = givenDb != null && givenDb.isNaN();
        boolean hasMode = channel.truth("hasGainMode");
        if (hasMode) {
            channel.set("setGainMode", automatic);
        }
        if (automatic != (hasMode && channel.truth("getGainMode"))) {
            throw new IllegalArgumentException(
                    automatic
                            ? "the radio has no automatic gain: give one in dB"
                            : "the radio keeps its automatic gain");
        }
        if (automatic) {
            report.add("gain auto");
        } else if (givenDb != null || options.gainsDb().isEmpty()) {
            Range range = gainRange();
            double wantedDb = Objects.requireNonNullElse(givenDb, Math.rint(range.at(defaultShare)));
            requireGain(range, wantedDb, "gain");
            channel.set("setGain", wantedDb);
            overallDb = wantedDb;
            reportGain("gain", wantedDb, channel.number("getGain"));
        }
        for (Map.Entry<String, Double> stage : options.gainsDb().entrySet()) {
            String name = stage.getKey();
            requireAmong(channel.texts("listGains"), name, "gain stage");
            requireGain(channel.range("getGainElementRange", name), stage.getValue(), "gain." + name);
            channel.set("setGainElement", name, stage.getValue());
            reportGain("gain." + name, stage.getValue(), channel.number("getGainElement", name));
        }
    }

    private Range gainRange() throws IOException {
        return channel.range("getGainRange");
    }

    /** Turns all that {@link #setGain} has set down as far as it goes, or back up. */
    void mute(boolean muted) throws IOException {
        if (overallDb != null) {
            channel.set("setGain", muted ? gainRange().least() : overallDb);
        }
        for (Map.Entry<String, Double> stage : options.gainsDb().entrySet()) {
            String name = stage.getKey();
            channel.set(
                    "setGainElement",
                    name,
                    muted ? channel.range("getGainElementRange", name).least() : stage.getValue());
        }
    }

    private static void requireGain(Range range, double db, String name) {
        if (!range.holds(db)) {
            throw new IllegalArgumentException(name + " " + Decimals.upTo(db, 3) + " is outside the radio's range, "
                    + Decimals.upTo(range.least(), 1) + " to " + Decimals.upTo(range.most(), 1) + " dB");
        }
    }

    private void reportGain(String name, double wantedDb, double actualDb) {
        String actual = name + " " + Decimals.upTo(actualDb, 1) + " dB";
        if (Math.abs(actualDb - wantedDb) > GAIN_TOLERANCE_DB) {
            warn("has " + actual + ", not " + Decimals.upTo(wantedDb, 1));
        }
        report.add(actual);
    }

    List<Range> frequencies() throws IOException {
        return channel.ranges("getFrequencyRange");
    }

    /** Tunes as the address or the channels ask, and returns the centre that the radio has. */
    double setCenter(double centerHz) throws IOException {
        requireIn(frequencies(), centerHz, "tune to", "Hz");
        double actualHz = tune(centerHz);
        if (actualHz != centerHz) {
            warn("is tuned to " + Hertz.format(actualHz) + "Hz, not " + Hertz.format(centerHz));
        }
        report.add("centre " + Hertz.format(actualHz) + "Hz");
        return actualHz;
    }

    /** Returns the centre that the radio has, which is the one asked for if it is as good as that. */
    double tune(double centerHz) throws IOException {
        channel.set("setFrequency", centerHz / crystal, Map.of());
        double actualHz = channel.number("getFrequency") * crystal;
        return Math.abs(actualHz - centerHz) < CENTER_TOLERANCE_HZ ? centerHz : Math.rint(actualHz);
    }

    boolean isFullDuplex() throws IOException {
        return channel.truth("getFullDuplex");
    }

    boolean hasClock() throws IOException {
        return !Quirks.fakesTime(address.host()) && device.truth("hasHardwareTime", "");
    }

    SoapyStream openStream(SampleFormat format, int capacity) throws IOException {
        return openStream(format, capacity, 1);
    }

    /** Opens one stream for a number of channels, from this one on. */
    SoapyStream openStream(SampleFormat format, int capacity, int channels) throws IOException {
        requireAmong(channel.texts("getStreamFormats"), format.name(), "format");
        return new SoapyStream(
                device,
                direction,
                LongStream.range(index, (long) index + channels).toArray(),
                format,
                Quirks.streamArguments(address.host(), direction, options.stream()),
                capacity);
    }

    /** Returns the settings as they were read back. */
    String report() {
        return Printable.escape(String.join(", ", report));
    }

    static double ppm(SourceOptions options, double otherwise) {
        return options.ppm() == null ? otherwise : options.ppm().doubleValue();
    }

    private void warn(String what) {
        LOG.warn("{}: to {}, the radio {}", address, verb(), Printable.escape(what));
    }

    private static void requireIn(List<Range> ranges, double hz, String verb, String unit) {
        if (!Range.allow(ranges, hz)) {
            throw new IllegalArgumentException(
                    "the radio cannot " + verb + " " + Hertz.format(hz) + unit + ": it takes " + Range.inHertz(ranges));
        }
    }

    private static void requireAmong(List<String> names, String name, String kind) {
        if (!names.contains(name)) {
            throw new IllegalArgumentException("the radio has no " + kind + " " + Printable.quote(name)
                    + (names.isEmpty() ? "" : ": it has " + Printable.escape(String.join(", ", names))));
        }
    }
}
