package org.chirpgate.internal.bench.speed;

import com.sun.management.OperatingSystemMXBean;
import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.chirpgate.Packet;
import org.chirpgate.Radio;
import org.chirpgate.internal.bench.report.Machine;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.live.Gateway;
import org.chirpgate.internal.lora.Techniques;
import org.chirpgate.internal.receive.Pipeline;
import org.chirpgate.internal.recording.SampleReader;
import org.chirpgate.internal.simulate.Transmission;

/** Plays a scene in a loop through a receiver, measures it, and checks every packet against what was sent. */
final class TrialRun {
    private static final double ROUND_SECONDS = Gateway.ROUND.toMillis() / 1e3;

    private static final double BLOCK_SECONDS = BankPlan.BLOCK_CHIPS * (1 - 2.0 / BankPlan.GUARD_DIVISOR) / 125e3;

    /** The least time for a turn, which is whole passes of the scene. */
    private static final double TURN_SECONDS = 0.25;

    /** Says when the machine is this trial's. */
    @FunctionalInterface
    interface Turns {
        void await() throws IOException;
    }

    private final Trial trial;
    private final Radio radio;
    private final Map<String, Transmission> frames = new HashMap<>();
    private final ByteBuffer round;
    private final List<Double> latenciesMillis = new ArrayList<>();

    /** For each radio, the last pass in which each payload came. */
    private final List<Map<String, Long>> heard = new ArrayList<>();

    private long rounds;
    private boolean paced;
    private long originNanos;
    private int received;
    private int falsePackets;

    TrialRun(Trial trial) {
        this.trial = trial;
        radio = trial.scene().radio();
        for (Transmission frame : trial.scene().frames(trial.seed())) {
            frames.put(HexFormat.of().formatHex(frame.payload()), frame);
        }
        while (heard.size() < trial.radios()) {
            heard.add(new HashMap<>());
        }
        round = SampleReader.fileBuffer((int) Math.round(ROUND_SECONDS * radio.sampleRateHz())
                * radio.format().bytesPerSample());
    }

    /** Warms up, then measures a turn whenever {@code turns} lets it. */
    Trial.Result measure(Turns turns) throws IOException {
        ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
        OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        List<Radio> radios = Collections.nCopies(trial.radios(), radio);
        try (FileChannel file = FileChannel.open(Path.of(trial.file()));
                Pipeline pipeline =
                        new Pipeline(radios, trial.backend(), trial.threads(), Techniques.ALL, this::take)) {
            play(file, pipeline, trial.seconds());
            while (rounds * ROUND_SECONDS < trial.warmUpAirSeconds()) {
                play(file, pipeline, 0);
            }
            long firstRound = rounds;
            Pipeline.StageTime before = pipeline.stageTime();
            paced = trial.live();
            long cpuNanos = -system.getProcessCpuTime();
            HostCpu host = new HostCpu();
            long allocated = 0;
            long wallNanos = 0;
            do {
                turns.await();
                allocated -= threads.getTotalThreadAllocatedBytes();
                long began = System.nanoTime();
                originNanos = began - nanos(rounds * ROUND_SECONDS);
                play(file, pipeline, Math.min(TURN_SECONDS, trial.seconds()));
                wallNanos += System.nanoTime() - began;
                allocated += threads.getTotalThreadAllocatedBytes();
            } while (wallNanos < nanos(trial.seconds()));
            cpuNanos += system.getProcessCpuTime();
            double hostSeconds = host.seconds();
            Pipeline.StageTime after = pipeline.stageTime();
            for (int index = 0; index < trial.radios(); index++) {
                pipeline.drain(index);
            }
            double airSeconds = (rounds - firstRound) * ROUND_SECONDS;
            long passes = Math.round(rounds * ROUND_SECONDS / trial.scene().seconds());
            return new Trial.Result(
                    pipeline.backend(),
                    airSeconds,
                    wallNanos / 1e9,
                    cpuNanos / 1e9,
                    hostSeconds,
                    (after.channelizeNanos() - before.channelizeNanos()) / 1e9,
                    (after.searchNanos() - before.searchNanos()) / 1e9,
                    (after.frameNanos() - before.frameNanos()) / 1e9,
                    airSeconds / BLOCK_SECONDS * trial.radios(),
                    allocated,
                    Machine.peakResidentMegabytes(),
                    (int) passes * trial.radios() * frames.size(),
                    received,
                    falsePackets,
                    latenciesMillis.stream().mapToDouble(x -> x).sorted().toArray());
        }
    }

    private void play(FileChannel file, Pipeline pipeline, double seconds) throws IOException {
        long size = file.size();
        long end = System.nanoTime() + nanos(seconds);
        do {
            for (long at = 0; at < size; at += round.capacity()) {
                for (round.clear(); round.hasRemaining(); ) {
                    if (file.read(round, at + round.position()) < 0) {
                        throw new IOException(trial.file() + " was cut short");
                    }
                }
                long due = originNanos + nanos(++rounds * ROUND_SECONDS);
                while (paced && System.nanoTime() - due < 0) {
                    LockSupport.parkNanos(due - System.nanoTime());
                }
                for (int index = 0; index < trial.radios(); index++) {
                    pipeline.push(index, round.position(0));
                }
                if (trial.live()) {
                    pipeline.flush();
                }
            }
        } while (System.nanoTime() - end < 0);
        pipeline.flush();
    }

    private void take(Packet packet) {
        if (packet.crc() == Packet.Crc.BAD) {
            return;
        }
        Transmission frame = frames.get(packet.payloadHex());
        long pass = (long) (packet.endSeconds() / trial.scene().seconds());
        Long lastPass = heard.get(packet.radio()).put(packet.payloadHex(), pass);
        if (frame == null || frame.freqHz() != packet.channel().freqHz() || (lastPass != null && lastPass == pass)) {
            falsePackets++;
            return;
        }
        received++;
        if (paced) {
            double endSeconds = pass * trial.scene().seconds() + frame.endSeconds();
            latenciesMillis.add((System.nanoTime() - originNanos - nanos(endSeconds)) / 1e6);
        }
    }

    private static long nanos(double seconds) {
        return Math.round(seconds * 1e9);
    }
}
