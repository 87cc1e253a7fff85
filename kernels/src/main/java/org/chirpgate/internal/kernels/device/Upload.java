package org.chirpgate.internal.kernels.device;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.List;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.ChannelFilter;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Encoding;
import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.kernels.Segment;
import org.jspecify.annotations.Nullable;

/**
 * What goes up to a device for one batch, in one piece: where each launch's {@link JobTable} is, then each bank's raw
 * samples, filters and parameters, then the tables. Offsets into it count bytes.
 */
public final class Upload {
    /** An offset and a count for each launch. */
    private static final int HEADER_BYTES = Launch.ALL.size() * 2 * Integer.BYTES;

    /** More than a bank's struct and jobs take, or a channel's with all eight SFs. */
    private static final int STRUCT_BYTES = 1024;

    private static final int BLOCK_BYTES = Integer.BYTES + Float.BYTES;

    private final Layout layout;
    private final Download download;
    private final ByteBuffer out;
    private final FloatBuffer floats;
    private final List<JobTable> tables =
            Launch.ALL.stream().map(launch -> new JobTable()).toList();

    /** The last that was written, and where. Channels without notches have the same one, and so share it. */
    private @Nullable ChannelFilter filter;

    private int filterOffset;

    Upload(Layout layout, ByteBuffer out, Download download) {
        this.layout = layout;
        this.download = download;
        this.out = out;
        floats = out.clear().asFloatBuffer();
    }

    /** Returns the size for the longest batch: a whole number of words. */
    public static long maxBytes(Layout layout) {
        long most = HEADER_BYTES;
        for (Layout.Bank bank : layout.banks()) {
            BankPlan plan = bank.plan();
            most += plan.bytesFor(plan.maxBlocks()) + (long) plan.maxBlocks() * BLOCK_BYTES + STRUCT_BYTES;
            for (Layout.Channel channel : bank.channels()) {
                most += 4L * plan.blockChips(channel.plan()) * Float.BYTES + STRUCT_BYTES;
            }
        }
        return Math.ceilDiv(most, Integer.BYTES) * Integer.BYTES;
    }

    /** Returns the bytes in use: a whole number of words. */
    public int bytes() {
        return out.position();
    }

    /** Returns the work-groups of a launch, which may be none. */
    public int groups(Launch launch) {
        return table(launch).groups();
    }

    /** Packs a batch whose download has been placed. */
    void pack(Batch batch) {
        tables.forEach(JobTable::clear);
        filter = null;
        out.position(HEADER_BYTES);
        for (Layout.Bank bank : layout.banks()) {
            Segment segment = batch.segment(bank.index());
            if (segment.blocks() > 0) {
                addBank(bank, segment);
                for (Layout.Channel channel : bank.channels()) {
                    addFilter(batch.channel(channel.number()).filter());
                    addStream(Step.WIDE, bank, channel, segment);
                    addStream(Step.NARROW, bank, channel, segment);
                    addScans(channel, segment);
                    addMeasurement(channel, segment);
                }
            }
        }
        for (int i = 0; i < tables.size(); i++) {
            out.putInt(2 * i * Integer.BYTES, out.position());
            out.putInt((2 * i + 1) * Integer.BYTES, tables.get(i).count());
            tables.get(i).copyTo(out);
        }
    }

    /** Writes the samples, then a {@code Bank} and its {@code Block}s. */
    private void addBank(Layout.Bank bank, Segment segment) {
        BankPlan plan = bank.plan();
        long end = segment.firstBlock() + segment.blocks();
        int samples = align();
        out.put(segment.bytes(), 0, segment.byteEnd(end - 1));
        int parameters = align();
        Encoding encoding = plan.encoding();
        out.putInt(JobTable.code(encoding)).putFloat(encoding.zero()).putFloat(segment.gain() / encoding.fullScale());
        out.putInt(plan.blockSamples()).putInt(plan.firstBin()).putInt(plan.bins());
        out.putInt(bank.spectra()).putInt(bank.product());
        out.putInt(bank.before()).putInt(bank.chirp()).putInt(bank.after());
        for (long block = segment.firstBlock(); block < end; block++) {
            out.putInt(samples + segment.byteOffset(block));
            out.putFloat((float) ((plan.blockTime(block) - plan.firstSample(block)) / plan.period()));
        }
        if (plan.powerOfTwo()) {
            addTransform(Step.SPECTRUM, bank.size(), segment.blocks(), bank.scratch(), parameters);
        } else {
            addTransform(Step.CHIRP, bank.size(), segment.blocks(), bank.scratch(), parameters);
            addTransform(Step.CONVOLVE, bank.size(), segment.blocks(), bank.scratch(), parameters);
        }
    }

    // A filter is replaced, never changed.
    @SuppressWarnings("ReferenceEquality")
    private void addFilter(ChannelFilter next) {
        if (next != filter) {
            filter = next;
            filterOffset = out.position();
            floats.position(filterOffset / Float.BYTES).put(next.wide()).put(next.narrow());
            out.position(floats.position() * Float.BYTES);
        }
    }

    /** Writes a {@code Stream}. */
    private void addStream(Step step, Layout.Bank bank, Layout.Channel channel, Segment segment) {
        BankPlan plan = bank.plan();
        ChannelPlan own = channel.plan();
        boolean wide = step == Step.WIDE;
        int chips = plan.blockChips(own);
        int parameters = out.position();
        out.putInt(bank.spectra()).putInt(plan.bins()).putInt(plan.centerBin(own) - plan.firstBin());
        out.putInt(filterOffset + (wide ? 0 : 2 * chips * Float.BYTES));
        double phase = plan.blockPhase(own, segment.firstBlock());
        out.putInt(JobTable.phase(phase));
        out.putInt(JobTable.phase(plan.blockPhase(own, segment.firstBlock() + 1) - phase));
        out.putInt(
                wide
                        ? download.powers(channel.number()) + segment.blocks()
                        : channel.narrow().offset());
        out.putInt(channel.narrow().mask());
        out.putInt((int) Download.firstChip(segment, own) & channel.narrow().mask());
        // The inverse FFT ends with a conjugation, which an inverted channel undoes.
        out.putFloat(own.inverted() ? 1 : -1);
        int scratch = channel.scratch() + (wide ? 0 : 2 * chips * segment.blocks());
        addTransform(step, wide ? 2 * chips : chips, segment.blocks(), scratch, parameters);
    }

    private void addTransform(Step step, int size, int blocks, int scratch, int parameters) {
        if (size > Kernel.TILE) {
            addPass(step, Step.Pass.COLUMNS, size, blocks).put(scratch).put(parameters);
        }
        addPass(step, size > Kernel.TILE ? Step.Pass.ROWS : Step.Pass.WHOLE, size, blocks)
                .put(scratch)
                .put(parameters);
    }

    /** Begins a {@code Transform}. */
    private JobTable addPass(Step step, Step.Pass pass, int size, int blocks) {
        JobTable job = table(step.launch(pass)).add(Math.ceilDiv(size * blocks, Kernel.TILE));
        job.put(JobTable.code(step)).put(JobTable.code(pass));
        return job.put(Integer.numberOfTrailingZeros(size)).put(blocks);
    }

    private void addScans(Layout.Channel channel, Segment segment) {
        int peaks = download.peaks(channel.number());
        long firstChip = Download.firstChip(segment, channel.plan());
        for (Layout.Scan scan : channel.scans()) {
            int windows = Download.windows(segment, channel.plan(), scan.sf());
            if (windows > 0) {
                int tiles = Math.ceilDiv(windows << scan.sf(), Kernel.TILE);
                putScan(table(Launch.VOTE).add(tiles), channel, scan, firstChip, windows, peaks);
                // A lane follows one bin through a run of windows.
                int lanes = Math.ceilDiv(windows, Search.WINDOWS) << scan.sf();
                putScan(
                        table(Launch.DETECT).add(Math.ceilDiv(lanes, Kernel.LANES)),
                        channel,
                        scan,
                        firstChip,
                        windows,
                        peaks);
                peaks += windows * Search.MAX_PEAKS;
            }
        }
    }

    /** Writes a {@code Scan}, from the window that holds a chip. */
    private static void putScan(
            JobTable job, Layout.Channel channel, Layout.Scan scan, long chip, int windows, int peaks) {
        job.put(scan.sf()).put(windows).put((int) chip & -(1 << scan.sf()));
        job.put(channel.narrow().offset()).put(channel.narrow().mask());
        job.put(scan.votes().offset()).put(scan.votes().mask());
        job.put(scan.dechirp())
                .put(Search.steps(channel.plan().threshold(scan.sf())))
                .put(peaks);
    }

    /** Writes a {@code Measurement}. */
    private void addMeasurement(Layout.Channel channel, Segment segment) {
        JobTable job = table(Launch.MEASURE).add(segment.blocks());
        job.put(segment.bank().hopChips(channel.plan())).put((int) Download.firstChip(segment, channel.plan()));
        job.put(channel.narrow().offset()).put(channel.narrow().mask());
        job.put(download.powers(channel.number()));
    }

    private JobTable table(Launch launch) {
        return tables.get(JobTable.code(launch));
    }

    /** Moves on to where a value of any type may begin, and returns that place. */
    private int align() {
        return out.position(Math.ceilDiv(out.position(), Layout.COMPLEX_BYTES) * Layout.COMPLEX_BYTES)
                .position();
    }
}
