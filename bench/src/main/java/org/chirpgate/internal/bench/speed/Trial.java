package org.chirpgate.internal.bench.speed;

/**
 * One run of the whole receiver.
 *
 * @param file the scene's samples, which every radio plays
 * @param live whether samples come at the pace of a radio, rather than as fast as they are taken
 * @param seconds the least time for warming up, and for measuring; each also takes at least one pass of the scene
 * @param warmUpAirSeconds the least air for warming up
 */
record Trial(
        Scene scene,
        String file,
        long seed,
        String backend,
        int threads,
        int radios,
        boolean live,
        double seconds,
        double warmUpAirSeconds) {
    /**
     * What a run showed. Times, blocks and bytes leave out the warm-up; counts of packets and memory include it.
     *
     * @param hostCpuSeconds see {@link HostCpu}
     * @param blocks blocks of the channelizer, over all radios
     * @param latenciesMillis in a live run, from each frame's last sample to its packet, rising
     */
    record Result(
            String backend,
            double airSeconds,
            double wallSeconds,
            double cpuSeconds,
            double hostCpuSeconds,
            double channelizeSeconds,
            double searchSeconds,
            double frameSeconds,
            double blocks,
            long allocatedBytes,
            double residentMegabytes,
            int sent,
            int received,
            int falsePackets,
            double[] latenciesMillis) {
        /** Returns the host's CPU time for a second of air. */
        double hostMillis() {
            return 1e3 * hostCpuSeconds / airSeconds;
        }
    }

    String label() {
        return scene + " on " + backend + ", threads " + threads + ", radios " + radios + (live ? ", live" : "");
    }
}
