package org.chirpgate;

import static org.chirpgate.Scene.FREQ_HZ;
import static org.junit.jupiter.api.Assumptions.abort;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.chirpgate.internal.kernels.BackendException;
import org.chirpgate.internal.kernels.Backends;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whole packets through an OpenCL device. */
class OpenClReceiverTest {
    /** Skips the test where a back end has no device. */
    static void assumeAvailable(String backend) {
        try {
            Backends.named(backend).devices();
        } catch (BackendException e) {
            abort(e.getMessage());
        }
    }

    /** A file in full batches, and a live radio that is flushed every 20 ms at a rate that needs the chirp-z transform. */
    @ParameterizedTest
    @CsvSource({"2000000, CS16, 0", "1200000, CU8, 0.02"})
    void everySpreadingFactorIsDecoded(double rateHz, SampleFormat format, double flushSeconds) {
        assumeAvailable("opencl");
        Scene scene = new Scene(rateHz, format, Channel.of(FREQ_HZ, 125e3), Channel.of(FREQ_HZ + 200_000, 125e3));
        for (int sf = 7; sf <= 12; sf++) {
            scene.add(scene.next(sf, 8)
                    .channel(FREQ_HZ + sf % 2 * 200_000L, 125e3)
                    .snrDb(Scene.floorDb(sf) + 5));
        }
        ByteBuffer samples = scene.samples();
        int step = flushSeconds == 0 ? samples.limit() : (int) (flushSeconds * rateHz) * format.bytesPerSample();
        List<Packet> packets = new ArrayList<>();
        try (Receiver receiver =
                Receiver.builder().radio(scene.radio()).backend("opencl").build(packets::add)) {
            for (int at = 0; at < samples.limit(); at += step) {
                receiver.push(0, samples.slice(at, Math.min(step, samples.limit() - at)));
                receiver.flush();
            }
        }
        scene.assertExact(packets);
    }
}
