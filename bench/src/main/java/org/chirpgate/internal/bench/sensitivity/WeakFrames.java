package org.chirpgate.internal.bench.sensitivity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ObjLongConsumer;
import org.chirpgate.Channel;
import org.chirpgate.Packet;
import org.chirpgate.Receiver;
import org.chirpgate.SampleFormat;
import org.chirpgate.Statistics;
import org.chirpgate.internal.kernels.Backends;
import org.chirpgate.internal.lora.phy.FrameCode;
import org.chirpgate.internal.simulate.Air;
import org.chirpgate.internal.simulate.AntennaArray;
import org.chirpgate.internal.simulate.Transmission;

/** Frames of 20 bytes, one after another, from crystals up to 20 ppm off, to a receiver that knows only their SF. */
record WeakFrames(int sf, int codingRate, int antennas) {
    private static final int PAYLOAD_BYTES = 20;
    static final long FREQ_HZ = 868_100_000;
    private static final double BANDWIDTH_HZ = 125e3;
    private static final double RATE_HZ = 250e3;
    private static final double MAX_PPM = 20;

    /** The quiet after each frame, in which the receiver reaches its verdict. */
    private static final int PAUSE_SYMBOLS = 8;

    private static final int PAUSE_CHIPS = 2048;

    WeakFrames(int sf, int codingRate) {
        this(sf, codingRate, 1);
    }

    /** What became of a frame. */
    enum Fate {
        RECEIVED,
        /** The receiver never locked on it. */
        MISSED,
        /** It was reported, with a carrier or a timing over half a bin from the truth. */
        MIS_SYNCHRONIZED,
        /** The receiver locked but read no header, which a wrong lock and wrong symbols can both cause. */
        BAD_HEADER,
        /** It was reported with the right carrier and timing, but not with a good CRC and the right payload. */
        MIS_DECODED
    }

    /** The fate of each frame, and the number of packets passed as good that nobody sent or that came twice. */
    record Result(List<Fate> fates, long falsePackets) {
        long count(Fate fate) {
            return fates.stream().filter(fate::equals).count();
        }
    }

    FrameCode code() {
        return Transmission.of(sf, new byte[PAYLOAD_BYTES])
                .codingRate(codingRate)
                .build()
                .code();
    }

    /** Sends steady frames. */
    Result send(double snrDb, int frames, long seed) {
        return send(snrDb, 0, frames, seed, (frame, airSeed) -> {});
    }

    /** Sends frames that fade, and shows an observer each of them with the seed of its air. */
    Result send(double snrDb, double dopplerHz, int frames, long seed, ObjLongConsumer<Transmission> observer) {
        SplittableRandom random = new SplittableRandom(seed);
        Channel channel = Channel.of(FREQ_HZ, BANDWIDTH_HZ).withSpreadingFactors(sf, sf);
        List<Packet> packets = new ArrayList<>();
        List<Fate> fates = new ArrayList<>();
        try (Receiver receiver = Receiver.builder()
                .radio(RATE_HZ, FREQ_HZ, SampleFormat.CF32, antennas, List.of(channel))
                .backend(Backends.cpu().name())
                .threads(1)
                .build(packets::add)) {
            while (fates.size() < frames) {
                byte[] payload = new byte[PAYLOAD_BYTES];
                random.nextBytes(payload);
                Transmission frame = Transmission.of(sf, payload)
                        .channel(FREQ_HZ, BANDWIDTH_HZ)
                        .codingRate(codingRate)
                        .snrDb(snrDb)
                        .fading(dopplerHz)
                        .ppm(random.nextDouble(-MAX_PPM, MAX_PPM))
                        .startSeconds(random.nextDouble(2, 3) * (1 << sf) / BANDWIDTH_HZ)
                        .build();
                double seconds = frame.endSeconds() + ((PAUSE_SYMBOLS << sf) + PAUSE_CHIPS) / BANDWIDTH_HZ;
                Statistics before = receiver.statistics();
                int first = packets.size();
                long airSeed = random.nextLong();
                observer.accept(frame, airSeed);
                AntennaArray air =
                        AntennaArray.of(antennas, airSeed, own -> new Air(RATE_HZ, FREQ_HZ, 0.1, List.of(frame), own));
                receiver.push(0, air.next((int) (seconds * RATE_HZ), SampleFormat.CF32));
                // A false lock can hold a verdict back, and it must not be taken for the next frame's.
                receiver.drain(0);
                boolean locked = receiver.statistics().synchronizedFrames() > before.synchronizedFrames();
                fates.add(judge(frame, before.samples() / RATE_HZ, locked, packets.subList(first, packets.size())));
            }
        }
        long passed = packets.stream()
                .filter(packet -> packet.crc() != Packet.Crc.BAD)
                .count();
        return new Result(
                fates, passed - fates.stream().filter(Fate.RECEIVED::equals).count());
    }

    /** Sorts a frame by the packets that came while it was on the air. Its own time began at {@code originSeconds}. */
    static Fate judge(Transmission frame, double originSeconds, boolean locked, List<Packet> packets) {
        int chips = frame.code().framing().chips();
        Fate fate = locked ? Fate.BAD_HEADER : Fate.MISSED;
        for (Packet packet : packets) {
            if (packet.crc() == Packet.Crc.OK && Arrays.equals(packet.payload(), frame.payload())) {
                return Fate.RECEIVED;
            }
            double carrierBins = (packet.cfoHz() - frame.carrierOffsetHz()) / frame.bandwidthHz() * chips;
            // Miscounting the upchirps moves the reported start by whole symbols, and harms nothing.
            double lateChips = Math.IEEEremainder(
                    (packet.startSeconds() - originSeconds - frame.startSeconds()) * frame.chipRateHz(), chips);
            boolean inSync = Math.abs(carrierBins) <= 0.5 && Math.abs(lateChips) <= 0.5;
            fate = inSync || fate == Fate.MIS_DECODED ? Fate.MIS_DECODED : Fate.MIS_SYNCHRONIZED;
        }
        return fate;
    }
}
