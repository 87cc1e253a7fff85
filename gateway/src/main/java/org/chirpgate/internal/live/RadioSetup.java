package org.chirpgate.internal.live;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.chirpgate.AnyChannel;
import org.chirpgate.Channel;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.radio.FileSource;
import org.chirpgate.internal.radio.SourceAddress;
import org.chirpgate.internal.radio.SourceOptions;
import org.chirpgate.internal.radio.TransmitAddress;
import org.chirpgate.internal.radio.Transport;
import org.chirpgate.internal.radio.Tuning;
import org.chirpgate.internal.radio.rtltcp.RtlTuner;
import org.chirpgate.internal.radio.soapy.Drivers;
import org.chirpgate.internal.radio.soapy.SoapySource;
import org.chirpgate.internal.region.ChannelChoice;
import org.chirpgate.internal.region.Span;
import org.jspecify.annotations.Nullable;

/**
 * One radio as it is configured. It hears those of its channels that lie in its band, whatever that turns out to be.
 *
 * @param plan channels that a concentrator's file or a server has set out in full; they replace the choice
 * @param transmit the transmitter that is timed by this radio's samples, if the user has named one
 */
public record RadioSetup(
        SourceAddress address,
        ChannelChoice choice,
        List<AnyChannel> plan,
        double rssiOffsetDb,
        @Nullable TransmitAddress transmit) {
    /** Describes a radio that only receives. */
    public RadioSetup(SourceAddress address, ChannelChoice choice, List<AnyChannel> plan, double rssiOffsetDb) {
        this(address, choice, plan, rssiOffsetDb, null);
    }

    RadioSetup withPlan(List<AnyChannel> channels) {
        return new RadioSetup(address, choice, channels, rssiOffsetDb, transmit);
    }

    /** Returns whether the user has said how to turn dBFS into dBm. */
    boolean isCalibrated() {
        return calibrates(rssiOffsetDb);
    }

    static boolean calibrates(double rssiOffsetDb) {
        return rssiOffsetDb != 0;
    }

    double ppm() {
        Number ppm = address.options().ppm();
        return ppm == null ? 0 : ppm.doubleValue();
    }

    /** Returns the crystal's error, unless the radio is told to correct it. */
    public double ppmInSoftware() {
        return isTunable() ? 0 : ppm();
    }

    public boolean hasChannels() {
        return !plan.isEmpty() || !choice.isEmpty();
    }

    /** Returns the channels that were named one by one, and not by a region. */
    public List<AnyChannel> namedChannels() {
        return plan.isEmpty() ? choice.channels() : plan;
    }

    /** Returns every channel that is asked for, in the band or not. */
    public List<AnyChannel> wantedChannels() {
        List<AnyChannel> wanted = new ArrayList<>(namedChannels());
        if (plan.isEmpty()) {
            wanted.addAll(choice.regionChannels());
        }
        return wanted;
    }

    /**
     * Returns those that are worth an error when they do not fit. FSK lies at the edge of every plan, and a band that holds
     * the rest is of use without it, so only an FSK channel that the user has named counts.
     */
    public List<AnyChannel> neededChannels() {
        List<AnyChannel> needed = wantedChannels().stream()
                .filter(channel -> channel instanceof Channel
                        || (plan.isEmpty() && choice.channels().contains(channel)))
                .toList();
        return needed.isEmpty() ? wantedChannels() : needed;
    }

    /** Returns whether the gateway sets the centre from the channels. */
    public boolean tunesItself() {
        return isTunable() && address.options().centerHz() == null;
    }

    private boolean isTunable() {
        return address.transport() == Transport.RTL_TCP || address.transport() == Transport.SOAPY;
    }

    /**
     * Checks that SoapySDR and its drivers are there, if this radio or its transmitter needs them.
     *
     * @throws IllegalStateException with what to install
     */
    void requireDrivers() {
        if (address.transport() == Transport.SOAPY) {
            Drivers.require(address);
        }
        if (transmit != null && transmit.place().transport() == Transport.SOAPY) {
            Drivers.require(transmit.place());
        }
    }

    /**
     * Returns the tuning to start with, or null if a context packet or a server's plan has to come first.
     *
     * @throws IllegalArgumentException if the user has to give more
     * @throws IOException if a recording cannot be opened
     */
    public @Nullable Tuning tuning() throws IOException {
        SourceOptions options = address.options();
        if (address.transport() == Transport.FILE) {
            return FileSource.tuning(address);
        }
        if (isTunable()) {
            return tunesItself() && !hasChannels() ? null : chosenTuning();
        }
        if (options.rateHz() != null) {
            return new Tuning(options.rateHz(), Objects.requireNonNullElse(options.centerHz(), 0.0), address.format());
        }
        if (address.transport() == Transport.VITA49) {
            return null;
        }
        throw new IllegalArgumentException(address + " does not tell its sample rate: give --rate, such as 2M");
    }

    /** Returns what to ask of a radio that the gateway tunes. */
    Tuning chosenTuning() {
        Tuning whole = tuningFor(wantedChannels());
        boolean fits = wantedChannels().stream().allMatch(channel -> channel.fitsIn(whole.rateHz(), whole.centerHz()));
        return fits ? whole : tuningFor(neededChannels());
    }

    private Tuning tuningFor(List<AnyChannel> channels) {
        return address.transport() == Transport.SOAPY
                ? SoapySource.choose(address, channels)
                : RtlTuner.choose(
                        channels, address.options().rateHz(), address.options().centerHz());
    }

    /**
     * Returns what the receiver hears at a tuning.
     *
     * @throws IllegalArgumentException if that is nothing, or beyond the receiver's limits
     */
    public RadioDescription radio(Tuning tuning) {
        double rateHz = tuning.rateHz();
        double centerHz = tuning.centerHz();
        if (rateHz <= 0) {
            throw new IllegalArgumentException("the sample rate is not above 0: give one such as 2M");
        }
        List<AnyChannel> inBand = (plan.isEmpty()
                        ? choice.resolve(rateHz, centerHz)
                        : choice.polarity().complete(plan))
                .stream().filter(channel -> channel.fitsIn(rateHz, centerHz)).toList();
        if (inBand.isEmpty()) {
            throw new IllegalArgumentException("no channel lies in the band, " + Span.ofBand(rateHz, centerHz)
                    + ": check the channels, --center and --rate");
        }
        return new RadioDescription(rateHz, centerHz, tuning.format(), tuning.antennas(), inBand);
    }
}
