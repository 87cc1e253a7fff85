package org.chirpgate.internal.config;

import static org.chirpgate.internal.config.MergedSettings.require;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.chirpgate.internal.config.Configuration.RadioEntry;
import org.chirpgate.internal.radio.TransmitAddress;
import org.jspecify.annotations.Nullable;

/** Gives each transmitter the radio whose samples time it. */
final class Pairing {
    private Pairing() {}

    /**
     * Returns the radios with their transmitters. Those of the flags replace the file's: each goes to the radio that is
     * the same device or else, in their order, to the first that has none.
     */
    static List<RadioEntry> of(List<RadioEntry> radios, List<String> flags) {
        List<RadioEntry> paired = new ArrayList<>(radios);
        if (!flags.isEmpty()) {
            paired.replaceAll(radio -> with(radio, null));
        }
        List<TransmitAddress> apart = new ArrayList<>();
        for (String flag : flags) {
            TransmitAddress transmit = TransmitAddress.parse(flag);
            if (!give(paired, transmit, radio -> transmit.isIn(radio.source()))) {
                apart.add(transmit);
            }
        }
        for (TransmitAddress transmit : apart) {
            require(
                    give(paired, transmit, radio -> true),
                    "there are more transmitters than radios: give each radio at most one");
        }
        check(paired);
        return paired;
    }

    private static RadioEntry with(RadioEntry radio, @Nullable TransmitAddress transmit) {
        return new RadioEntry(radio.source(), radio.signal(), transmit);
    }

    private static boolean give(List<RadioEntry> radios, TransmitAddress transmit, Predicate<RadioEntry> suits) {
        for (int i = 0; i < radios.size(); i++) {
            if (radios.get(i).transmit() == null && suits.test(radios.get(i))) {
                radios.set(i, with(radios.get(i), transmit));
                return true;
            }
        }
        return false;
    }

    private static void check(List<RadioEntry> radios) {
        Set<String> names = new HashSet<>();
        for (RadioEntry radio : radios) {
            TransmitAddress transmit = radio.transmit();
            if (transmit == null || transmit.isIn(radio.source())) {
                continue;
            }
            require(names.add(transmit.toString()), transmit + " transmits for two radios: give each its own");
            for (RadioEntry other : radios) {
                require(
                        !transmit.isIn(other.source()),
                        transmit + " is the same device as " + other.source() + ": name it once, for that radio");
                require(
                        !transmit.hasDriverOf(other.source())
                                || !other.source().options().driver().device().isEmpty(),
                        transmit + " may or may not be the device " + other.source()
                                + ": give the source its ?serial= too");
            }
        }
    }
}
