package org.chirpgate.internal.server.station;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chirpgate.AnyChannel;
import org.chirpgate.Channel;
import org.chirpgate.FskChannel;
import org.chirpgate.internal.channel.Modulations;
import org.chirpgate.internal.region.Region;
import org.slf4j.LoggerFactory;

/**
 * What a Basics Station server asks of its gateway.
 *
 * @param dataRates by index
 * @param netIds the only networks whose data frames are wanted, or none for all
 * @param joinEuis the only ranges whose join requests are wanted, or none for all
 * @param channels the channels of all its concentrators, or none if it names no concentrator
 * @param maxEirpDbm infinity if it leaves the power to the gateway
 */
record RouterConfig(
        List<DataRate> dataRates,
        List<Integer> netIds,
        List<Range> joinEuis,
        List<AnyChannel> channels,
        double maxEirpDbm) {
    private static final int MAX_CHANNELS = 256;

    /** In every plan that has FSK. */
    private static final int FSK_DATA_RATE = 7;

    /** The band that a concentrator's radio can hear. */
    private static final double RADIO_HZ = 1e6;

    /** How many bits of a NetID appear in a DevAddr, for each type of NetID. */
    private static final int[] NETWORK_BITS = {6, 6, 9, 11, 12, 13, 15, 17};

    /** One row of the table; {@code uplink} is false for FSK, unused and downlink-only rows. */
    record DataRate(int sf, int kilohertz, boolean uplink) {}

    /** Both ends are included, and unsigned. */
    record Range(long low, long high) {}

    /** Reads a {@code router_config} message, and throws {@link IllegalArgumentException} if it is unusable. */
    static RouterConfig parse(JsonNode message) {
        List<DataRate> rates = new ArrayList<>();
        for (JsonNode row : message.path("DRs")) {
            int sf = row.path(0).intValue();
            rates.add(new DataRate(
                    sf,
                    row.path(1).intValue(),
                    sf >= 5 && sf <= 12 && !row.path(2).asBoolean()));
        }
        if (rates.stream().noneMatch(DataRate::uplink)) {
            throw new IllegalArgumentException("it has no LoRa data rate");
        }
        List<Integer> netIds = new ArrayList<>();
        message.path("NetID").forEach(id -> netIds.add(id.intValue()));
        List<Range> joinEuis = new ArrayList<>();
        message.path("JoinEui")
                .forEach(pair -> joinEuis.add(
                        new Range(pair.path(0).longValue(), pair.path(1).longValue())));
        List<Integer> factors = rates.stream()
                .filter(rate -> rate.uplink() && rate.kilohertz() == 125)
                .map(DataRate::sf)
                .toList();
        List<AnyChannel> channels = new ArrayList<>();
        for (JsonNode concentrator : message.path(message.has("sx1301_conf") ? "sx1301_conf" : "sx1302_conf")) {
            channels.addAll(channelsOf(concentrator, factors));
        }
        if (channels.size() > MAX_CHANNELS) {
            throw new IllegalArgumentException("it has over " + MAX_CHANNELS + " channels");
        }
        return new RouterConfig(
                rates,
                netIds,
                joinEuis,
                Modulations.loraFirst(channels),
                message.path("max_eirp").isNumber()
                        ? message.path("max_eirp").doubleValue()
                        : Double.POSITIVE_INFINITY);
    }

    /**
     * Returns the index of a modulation, or -1. The first match counts, since The Things Stack does not mark the
     * downlink rows, which come later and repeat some uplink modulations.
     */
    int dataRate(int sf, double bandwidthHz) {
        return IntStream.range(0, dataRates.size())
                .filter(i -> dataRates.get(i).equals(new DataRate(sf, (int) (bandwidthHz / 1000), true)))
                .findFirst()
                .orElse(-1);
    }

    /** Returns the index of FSK, or -1. Its row has an SF of 0, but so have the unused rows of The Things Stack. */
    int fskDataRate() {
        return dataRates.size() > FSK_DATA_RATE && dataRates.get(FSK_DATA_RATE).sf() == 0 ? FSK_DATA_RATE : -1;
    }

    boolean wantsDevice(int devAddr) {
        return netIds.isEmpty() || netIds.stream().anyMatch(netId -> owns(netId, devAddr));
    }

    boolean wantsJoin(long joinEui) {
        return joinEuis.isEmpty()
                || joinEuis.stream()
                        .anyMatch(range -> Long.compareUnsigned(range.low(), joinEui) <= 0
                                && Long.compareUnsigned(joinEui, range.high()) <= 0);
    }

    /** A DevAddr opens with as many ones as its NetID's type, a zero, and the NetID's low bits. */
    private static boolean owns(int netId, int devAddr) {
        int type = (netId >> 21) & 7;
        int bits = NETWORK_BITS[type];
        int prefix = (((1 << type) - 1) << (1 + bits)) | (netId & ((1 << bits) - 1));
        return devAddr >>> (Integer.SIZE - type - 1 - bits) == prefix;
    }

    private static List<AnyChannel> channelsOf(JsonNode concentrator, List<Integer> factors) {
        List<AnyChannel> channels = new ArrayList<>();
        for (int i = 0; i < 8; i++) {
            JsonNode multi = concentrator.path("chan_multiSF_" + i);
            if (multi.path("enable").asBoolean()) {
                channels.add(Channel.of(centerHz(concentrator, multi), 125e3).withSpreadingFactors(factors));
            }
        }
        JsonNode single = concentrator.path("chan_Lora_std");
        if (single.path("enable").asBoolean()) {
            channels.add(Channel.of(
                            centerHz(concentrator, single),
                            single.path("bandwidth").doubleValue())
                    .withSpreadingFactors(List.of(single.path("spread_factor").intValue())));
        }
        JsonNode fsk = concentrator.path("chan_FSK");
        if (fsk.path("enable").asBoolean()) {
            channels.addAll(
                    fsk.has("if") ? List.of(FskChannel.of(centerHz(concentrator, fsk))) : plannedFsk(concentrator));
        }
        return channels;
    }

    /** ChirpStack's bridge enables FSK without saying where, but it places one of the radios to hear it. */
    private static List<FskChannel> plannedFsk(JsonNode concentrator) {
        List<FskChannel> found = Stream.of("radio_0", "radio_1")
                .flatMap(radio ->
                        Region.fskChannelsIn(
                                RADIO_HZ, concentrator.path(radio).path("freq").doubleValue())
                                .stream())
                .toList();
        if (found.isEmpty()) {
            LoggerFactory.getLogger(RouterConfig.class)
                    .warn(
                            "the server's chan_FSK is left out: it has no frequency, and no plan has one near its radios");
        }
        return found;
    }

    private static long centerHz(JsonNode concentrator, JsonNode channel) {
        long radioHz = concentrator
                .path("radio_" + channel.path("radio").intValue())
                .path("freq")
                .longValue();
        long hertz = radioHz + channel.path("if").intValue();
        if (radioHz <= 0 || hertz <= 0 || hertz >>> Integer.SIZE != 0) {
            throw new IllegalArgumentException("a channel's radio has no usable frequency");
        }
        return hertz;
    }
}
