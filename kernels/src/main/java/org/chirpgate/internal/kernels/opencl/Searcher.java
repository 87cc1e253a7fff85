package org.chirpgate.internal.kernels.opencl;

import java.nio.ByteBuffer;
import java.util.List;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.Search;
import org.jocl.cl_mem;

/** The host's side of {@code search.cl}: the findings of all batches, in three launches and one download. */
final class Searcher {
    private final Memory memory;
    private final Transfer upload;
    private final Transfer findings;
    private final Jobs voting = new Jobs();
    private final Jobs picking = new Jobs();
    private final Jobs measuring = new Jobs();

    /** The size of the findings. Channels follow each other in them: first their levels, then their SFs' peaks. */
    private int words;

    Searcher(Memory memory) {
        this.memory = memory;
        upload = new Transfer(memory.context());
        findings = new Transfer(memory.context());
    }

    /** Starts on batches that have been channelized. */
    void start(List<Batch> batches) {
        voting.clear();
        picking.clear();
        measuring.clear();
        words = 0;
        for (Layout.Bank bank : memory.layout().banks()) {
            Batch batch = batches.get(bank.index());
            for (int i = 0; batch.blocks() > 0 && i < bank.channels().size(); i++) {
                addMeter(bank, bank.channels().get(i), batch);
                addScans(bank.channels().get(i), batch);
            }
        }
        if (words == 0) {
            return;
        }
        upload.upload(voting, picking, measuring);
        findings.reserve(words * Integer.BYTES);
        Context context = memory.context();
        cl_mem jobs = upload.buffer();
        cl_mem out = findings.buffer();
        context.launch(Program.Kernel.VOTE, jobs, voting, memory.tables(), memory.rings(), memory.votes(), out);
        context.launch(Program.Kernel.PICK, jobs, picking, memory.votes(), out);
        context.launch(Program.Kernel.MEASURE, jobs, measuring, memory.work(), memory.rings(), out);
    }

    /** Waits for the device, and fills in the batches' findings. */
    void collect(List<Batch> batches) {
        if (words == 0) {
            return;
        }
        ByteBuffer in = findings.download(words * Integer.BYTES);
        for (Layout.Bank bank : memory.layout().banks()) {
            Batch batch = batches.get(bank.index());
            for (int i = 0; batch.blocks() > 0 && i < bank.channels().size(); i++) {
                read(in, bank.channels().get(i), batch);
            }
        }
    }

    /** Writes a {@code Meter}. */
    private void addMeter(Layout.Bank bank, Layout.Channel channel, Batch batch) {
        BankPlan plan = bank.plan();
        int chips = plan.blockChips(channel.plan());
        int width = spectrumBins(batch, channel);
        int lastInSlice = (batch.blocks() - 1) % Layout.sliceBlocks(plan);
        measuring.add(batch.blocks()).put(batch.blocks()).put(plan.hopChips(channel.plan()));
        measuring.put((int) chipOf(batch, channel, 0));
        measuring.put(channel.narrow().offset()).put(channel.narrow().size() - 1);
        measuring.put(bank.spectra() + lastInSlice * plan.bins()).put(plan.bins());
        measuring
                .put(plan.centerBin(channel.plan()) - chips - plan.firstBin())
                .put(width)
                .put(words);
        words += batch.blocks() + width;
    }

    private void addScans(Layout.Channel channel, Batch batch) {
        for (int i = 0; i < channel.votes().size(); i++) {
            int sf = channel.plan().spreadingFactors().get(i);
            long first = chipOf(batch, channel, 0) >> sf;
            int windows = (int) ((chipOf(batch, channel, batch.blocks()) >> sf) - first);
            if (windows > 0) {
                putScan(voting.add(Math.ceilDiv(windows << sf, Program.TILE)), channel, i, first, windows);
                Picks.add(
                        picking,
                        sf,
                        first,
                        windows,
                        Search.WINDOWS,
                        channel.votes().get(i),
                        words);
                words += windows * Search.MAX_PEAKS;
            }
        }
    }

    /** Writes a {@code Scan}. Its chips may overflow, since the sizes of its rings divide 2^32. */
    private void putScan(Jobs job, Layout.Channel channel, int sfIndex, long firstWindow, int windows) {
        int sf = channel.plan().spreadingFactors().get(sfIndex);
        Layout.Ring votes = channel.votes().get(sfIndex);
        job.put(sf).put(windows).put((int) (firstWindow << sf));
        job.put(channel.narrow().offset()).put(channel.narrow().size() - 1);
        job.put(votes.offset()).put(votes.size() - 1);
        job.put(memory.layout().chirps(sf).dechirp()).put(words);
    }

    private static void read(ByteBuffer in, Layout.Channel channel, Batch batch) {
        Batch.Findings found = batch.findings(channel.place());
        for (int block = 0; block < batch.blocks(); block++) {
            found.power()[block] = in.getFloat();
        }
        for (int bin = 0; bin < spectrumBins(batch, channel); bin++) {
            found.spectrum()[bin] = in.getFloat();
        }
        for (int i = 0; i < found.peaks().size(); i++) {
            int sf = channel.plan().spreadingFactors().get(i);
            long first = chipOf(batch, channel, 0) >> sf;
            Picks.read(
                    in,
                    first,
                    chipOf(batch, channel, batch.blocks()) >> sf,
                    found.peaks().get(i));
        }
    }

    private static int spectrumBins(Batch batch, Layout.Channel channel) {
        return batch.wantsSpectra() ? batch.findings(channel.place()).spectrum().length : 0;
    }

    /** Returns a channel's time so many blocks into a batch. */
    private static long chipOf(Batch batch, Layout.Channel channel, int blocks) {
        return (batch.firstBlock() + blocks) * batch.bank().hopChips(channel.plan());
    }
}
