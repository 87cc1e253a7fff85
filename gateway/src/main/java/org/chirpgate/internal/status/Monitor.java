package org.chirpgate.internal.status;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.server.ServerStatus;
import org.chirpgate.internal.text.Printable;

/** All that the routes show. {@link #samples} and {@link #packets} are for the gateway's thread, the rest the server's. */
final class Monitor {
    private final Supplier<GatewayStatus> gateway;
    private final long startNanos = System.nanoTime();
    private final PacketLog packets = new PacketLog();
    private final Load load = new Load();
    private final List<Waterfall> waterfalls = new ArrayList<>();
    private volatile List<SpectrumTap> taps = List.of();

    Monitor(Supplier<GatewayStatus> gateway) {
        this.gateway = gateway;
    }

    void samples(int radio, SampleFormat format, int antennas, ByteBuffer block) {
        List<SpectrumTap> known = taps;
        if (radio < known.size()) {
            known.get(radio).accept(format, antennas, block);
        }
    }

    /** Takes the reading that is due each second, and learns of new radios and rates. */
    void read() {
        GatewayStatus status = gateway.get();
        load.add(uptimeSeconds(), status);
        for (int i = 0; i < status.radios().size(); i++) {
            if (i == waterfalls.size()) {
                waterfalls.add(new Waterfall());
                taps = Stream.concat(taps.stream(), Stream.of(new SpectrumTap()))
                        .toList();
            }
            RadioDescription radio = status.radios().get(i).radio();
            if (radio != null) {
                taps.get(i).stride((int) (radio.sampleRateHz() * Waterfall.ROW_SECONDS));
            }
        }
    }

    /** Turns what the taps have copied into rows. */
    void draw() {
        for (int i = 0; i < waterfalls.size(); i++) {
            taps.get(i).drain(waterfalls.get(i)::add);
        }
    }

    GatewayStatus status() {
        return gateway.get();
    }

    PacketLog packets() {
        return packets;
    }

    Load load() {
        return load;
    }

    List<Waterfall> waterfalls() {
        return waterfalls;
    }

    double uptimeSeconds() {
        return (System.nanoTime() - startNanos) / 1e9;
    }

    /** Returns a line for each reason why packets may not be getting through. */
    List<String> problems(GatewayStatus status) {
        List<String> problems = new ArrayList<>();
        for (RadioStatus radio : status.radios()) {
            if (!radio.streaming()) {
                problems.add("radio " + radio.source() + ": "
                        + (radio.problem().isEmpty() ? "no samples" : radio.problem()));
            } else if (!radio.signal().fault().isEmpty()) {
                problems.add("radio " + radio.source() + ": " + radio.signal().fault());
            }
        }
        if (status.transmit() != null) {
            status.transmit().transmitters().stream()
                    .filter(transmitter -> !transmitter.problem().isEmpty())
                    .forEach(transmitter ->
                            problems.add("transmitter " + transmitter.name() + ": " + transmitter.problem()));
        }
        for (ServerStatus server : status.servers()) {
            if (!server.connected()) {
                problems.add("server " + server.address() + ": " + server.problem());
            }
        }
        for (OutputStatus output : status.outputs()) {
            if (!output.problem().isEmpty()) {
                problems.add("output " + output.name() + ": " + output.problem());
            }
        }
        if (load.shedding()) {
            problems.add("receiver: too slow for its input, so samples are shed");
        }
        return problems.stream().map(Printable::escape).toList();
    }
}
