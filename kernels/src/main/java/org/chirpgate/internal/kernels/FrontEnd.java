package org.chirpgate.internal.kernels;

import org.chirpgate.internal.kernels.cpu.Arithmetic;

/**
 * The work that every sample causes, for a fixed set of banks: conversion, channelizing and the preamble {@link Search}.
 * A {@link Batch} goes in, and later each channel's peaks, powers and samples come out. Nothing else is asked of it.
 *
 * <p>One thread submits batches and awaits them, both in order. At most {@link #DEVICE_BATCHES} are between {@link
 * #submit} and their last {@link #collect} on a device, and on any front end at most {@link BankPlan#flightBlocks} of a
 * bank. Samples before the first batch are zero. Results do not depend on how blocks are grouped into batches.
 */
public interface FrontEnd extends AutoCloseable {
    /** Batches in flight on a device: one each to go up, be transformed, come down and be collected. */
    int DEVICE_BATCHES = 4;

    /** Returns the back end's name and what it runs on, such as {@code vector (512-bit)}. */
    String description();

    /**
     * Returns whether a device works on a batch after {@link #submit} has returned. The batch's bytes then stay as they are
     * until it is done. Otherwise they are needed no longer than that call.
     */
    boolean onDevice();

    /**
     * Starts a batch, without waiting for a device.
     *
     * @throws BackendException if the device has failed
     */
    void submit(Batch batch);

    /** Returns whether {@link #await} would return or throw at once. */
    default boolean isDone(Batch batch) {
        return true;
    }

    /**
     * Waits until a batch's results are in the host's memory.
     *
     * @throws BackendException if the device fails or hangs. Batches that were awaited before can still be collected
     */
    default void await(Batch batch) {}

    /**
     * Fills in one channel of a batch that has been awaited. It asks nothing of a device. Channels may be collected at the
     * same time, each in the order of the batches.
     *
     * @param worker the calling thread, among the {@link Workers} that the front end was opened with
     */
    void collect(Batch batch, int channel, int worker);

    /** Takes one batch through all steps, for checks and benchmarks. */
    default void run(Batch batch, Workers workers) {
        submit(batch);
        await(batch);
        workers.run(batch.channels(), (channel, worker) -> collect(batch, channel, worker));
    }

    /** Returns new arithmetic for the host's work on this front end's samples. */
    default Arithmetic hostArithmetic() {
        return Arithmetic.fastest();
    }

    /** Returns the time spent so far. No batch may be in flight. */
    Time time();

    /** Frees the device, even with batches in flight. */
    @Override
    void close();

    /** Elapsed time in each stage: on the CPU, an average over the threads. Conversion and upload count as channelizing. */
    record Time(long channelizeNanos, long searchNanos) {}
}
