package org.chirpgate.internal.config;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.chirpgate.Channel;
import org.chirpgate.Radio;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.config.Configuration.General;
import org.chirpgate.internal.live.RadioSetup;

/** Takes files as far as checked settings. Nothing here opens a socket. */
public final class Loading {
    private Loading() {}

    public static MergedSettings load(Path file, String... sources) throws IOException {
        return MergedSettings.of(
                Configuration.read(file),
                new Flags(General.NONE, SignalSettings.NONE, List.of(sources), List.of(), List.of(), null));
    }

    static Radio radio(MergedSettings settings, int index) throws IOException {
        RadioSetup setup = settings.gateway().radios().get(index);
        RadioDescription radio = setup.radio(setup.tuning());
        return new Radio(
                radio.sampleRateHz(),
                radio.centerHz(),
                radio.format(),
                radio.channels().stream().map(Channel.class::cast).toList());
    }
}
