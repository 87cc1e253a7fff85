package org.chirpgate.internal.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.chirpgate.internal.output.PacketOutput;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that {@code decode} and {@code run} share. A flag that was not given is null or empty. */
final class ReceiverOptions {
    @Mixin
    SignalOptions signal = new SignalOptions();

    @Option(
            names = "--combine",
            description = "The streams of a recording or a SoapySDR device are 2 to 8 antennas on one clock.")
    boolean combine;

    @Option(
            names = "--sync",
            paramLabel = "0xNN",
            split = ",",
            converter = Converters.SyncWord.class,
            description = "Show only packets with these sync words. LoRaWAN uses 0x34.")
    Set<Integer> syncWords = new HashSet<>();

    @Option(
            names = "--ppm",
            paramLabel = "PPM",
            converter = Converters.Ppm.class,
            description = "The error of the radio's crystal, as for rtl_sdr -p.")
    @Nullable
    Double ppm;

    @Option(names = "--rssi-offset", paramLabel = "DB", description = "Added to RSSI, to turn dBFS into dBm.")
    @Nullable
    Double rssiOffsetDb;

    @Option(names = "--json", description = "Print one JSON object a line in place of the table.")
    boolean json;

    @Option(
            names = "--pcap",
            paramLabel = "FILE",
            description = "Also write a LoRaTap capture for Wireshark. With -, it replaces the table.")
    @Nullable
    Path pcap;

    @Option(
            names = "--backend",
            paramLabel = "NAME",
            description = "auto, reference, vector, opencl or tornado. Default: auto.")
    @Nullable
    String backend;

    @Option(
            names = "--device",
            paramLabel = "N",
            split = ",",
            description = "The back end's devices, as devices lists them; for auto, opencl's. Default: its GPUs.")
    List<Integer> devices = new ArrayList<>();

    @Option(names = "--threads", paramLabel = "N", description = "Threads to use. Default: one for each core.")
    @Nullable
    Integer threads;

    PacketOutput.Settings output() {
        return new PacketOutput.Settings(json, pcap, syncWords, rssiOffsetDb == null ? 0 : rssiOffsetDb);
    }
}
