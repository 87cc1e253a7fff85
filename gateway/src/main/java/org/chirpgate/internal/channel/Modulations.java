package org.chirpgate.internal.channel;

import java.util.List;
import java.util.stream.Stream;
import org.chirpgate.AnyChannel;
import org.chirpgate.AnyPacket;
import org.chirpgate.Channel;
import org.chirpgate.FskChannel;
import org.chirpgate.Packet;

/** Tells the channels and packets of the modulations apart. */
public final class Modulations {
    private Modulations() {}

    public static List<Channel> lora(List<? extends AnyChannel> channels) {
        return only(Channel.class, channels);
    }

    public static List<FskChannel> fsk(List<? extends AnyChannel> channels) {
        return only(FskChannel.class, channels);
    }

    /** Returns each channel once, and FSK's last: so that LoRa's have the same indices with them as without. */
    public static List<AnyChannel> loraFirst(List<? extends AnyChannel> channels) {
        return Stream.<AnyChannel>concat(lora(channels).stream(), fsk(channels).stream())
                .distinct()
                .toList();
    }

    private static <T> List<T> only(Class<T> kind, List<? extends AnyChannel> channels) {
        return channels.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    /** Returns whether two packets could be one frame: both FSK, or both LoRa at one SF. */
    public static boolean alike(AnyPacket a, AnyPacket b) {
        return a instanceof Packet first
                ? b instanceof Packet second && first.spreadingFactor() == second.spreadingFactor()
                : !(b instanceof Packet);
    }
}
