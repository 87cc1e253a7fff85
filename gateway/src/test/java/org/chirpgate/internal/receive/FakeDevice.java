package org.chirpgate.internal.receive;

import java.util.List;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.FrontEnd;
import org.chirpgate.internal.kernels.Workers;
import org.chirpgate.internal.kernels.cpu.Arithmetic;
import org.chirpgate.internal.kernels.cpu.CpuBackend;

/** The {@code reference} front end, made to behave like a device: it reads a batch's bytes only when it is awaited. */
class FakeDevice implements FrontEnd {
    private final FrontEnd real;
    private int inFlight;
    int mostInFlight;
    int submits;
    int waits;

    FakeDevice(List<BankPlan> banks, Workers workers) {
        real = CpuBackend.REFERENCE.open(List.of(), banks, workers);
    }

    @Override
    public String description() {
        return "fake";
    }

    @Override
    public boolean onDevice() {
        return true;
    }

    @Override
    public void submit(Batch batch) {
        submits++;
        mostInFlight = Math.max(mostInFlight, ++inFlight);
    }

    @Override
    public boolean isDone(Batch batch) {
        return false;
    }

    @Override
    public void await(Batch batch) {
        waits++;
        inFlight--;
        real.submit(batch);
    }

    @Override
    public void collect(Batch batch, int channel, int worker) {
        real.collect(batch, channel, worker);
    }

    @Override
    public Arithmetic hostArithmetic() {
        return real.hostArithmetic();
    }

    @Override
    public Time time() {
        return real.time();
    }

    @Override
    public void close() {}
}
