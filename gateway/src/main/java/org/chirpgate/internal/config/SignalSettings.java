package org.chirpgate.internal.config;

import java.util.List;
import java.util.Objects;
import org.chirpgate.AnyChannel;
import org.chirpgate.Channel;
import org.chirpgate.internal.recording.SampleType;
import org.chirpgate.internal.region.ChannelChoice;
import org.chirpgate.internal.region.Polarity;
import org.chirpgate.internal.region.Region;
import org.jspecify.annotations.Nullable;

/** What the flags, a file or one of its radios say about samples and channels. What is not said is null or empty. */
public record SignalSettings(
        @Nullable Double rateHz,
        @Nullable Double centerHz,
        @Nullable SampleType format,
        @Nullable Double ppm,
        @Nullable Region region,
        List<AnyChannel> channels,
        List<Integer> spreadingFactors,
        @Nullable Polarity polarity,
        Channel.@Nullable Ldro ldro,
        Channel.@Nullable ImplicitHeader implicitHeader,
        @Nullable Boolean fsk,
        @Nullable Double rssiOffsetDb,
        @Nullable Boolean combine) {

    static final SignalSettings NONE =
            new SignalSettings(null, null, null, null, null, List.of(), List.of(), null, null, null, null, null, null);

    /** Fills the gaps from another. Region and channels count as one setting. */
    SignalSettings over(SignalSettings under) {
        SignalSettings where = region == null && channels.isEmpty() ? under : this;
        return new SignalSettings(
                first(rateHz, under.rateHz),
                first(centerHz, under.centerHz),
                first(format, under.format),
                first(ppm, under.ppm),
                where.region,
                where.channels,
                spreadingFactors.isEmpty() ? under.spreadingFactors : spreadingFactors,
                first(polarity, under.polarity),
                first(ldro, under.ldro),
                first(implicitHeader, under.implicitHeader),
                first(fsk, under.fsk),
                first(rssiOffsetDb, under.rssiOffsetDb),
                first(combine, under.combine));
    }

    ChannelChoice choice() {
        return new ChannelChoice(
                region,
                channels,
                spreadingFactors,
                Objects.requireNonNullElse(polarity, Polarity.NORMAL),
                Objects.requireNonNullElse(ldro, Channel.Ldro.AUTO),
                implicitHeader,
                Objects.requireNonNullElse(fsk, false));
    }

    static <T> @Nullable T first(@Nullable T preferred, @Nullable T otherwise) {
        return preferred == null ? otherwise : preferred;
    }
}
