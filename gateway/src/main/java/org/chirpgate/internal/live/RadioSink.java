package org.chirpgate.internal.live;

import java.util.List;
import org.chirpgate.internal.radio.SampleBlock;

/** Where a {@link ReceiverFeeder} puts the radios' samples: into a receiver, or on their way to a distant one. */
interface RadioSink {
    /** Ends the streams of some radios, lets {@code change} configure them, and goes on with their new bands. */
    void reconfigure(List<LiveRadio> changing, Runnable change);

    /** Takes a block, past which the radio's time has been moved. */
    void push(LiveRadio radio, SampleBlock block);

    /** Notes that a radio's stream has broken or stalled. */
    void drain(LiveRadio radio);

    /** Ends a round. */
    void flush();
}
