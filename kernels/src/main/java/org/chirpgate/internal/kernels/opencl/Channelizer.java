package org.chirpgate.internal.kernels.opencl;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.ChannelFilter;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Encoding;

/** The host's side of {@code channelize.cl}: raw samples in, both streams of every channel out. */
final class Channelizer {
    /** What an FFT is for. A block takes SPECTRUM, or else CHIRP and CONVOLVE; then each channel takes the last two. */
    enum Step {
        SPECTRUM(0),
        CHIRP(0),
        CONVOLVE(1),
        WIDE(2),
        NARROW(2);

        /** Steps of one stage share their launches. */
        private final int stage;

        Step(int stage) {
            this.stage = stage;
        }
    }

    /** How much of an FFT a launch does. */
    enum Pass {
        WHOLE,
        COLUMNS,
        ROWS
    }

    private static final int STAGES = 3;

    /** More than the structs of a bank or a channel take with their jobs, apart from the list of blocks. */
    private static final int PARAMETER_BYTES = 256;

    private static final int BLOCK_BYTES = 8;

    private final Memory memory;
    private final List<Transfer> slices;

    /** Two for each stage: the columns of the large FFTs, then their rows together with the small FFTs. */
    private final List<Jobs> launches =
            Stream.generate(Jobs::new).limit(2 * STAGES).toList();

    /** Filters that have not gone up yet, by their offsets in the tables. Channels' tasks set them concurrently. */
    private final Map<Integer, ChannelFilter> filters = new ConcurrentHashMap<>();

    Channelizer(Memory memory) {
        this.memory = memory;
        slices = Stream.generate(() -> new Transfer(memory.context()))
                .limit(Layout.SLICES)
                .toList();
        for (Layout.Bank bank : memory.layout().banks()) {
            for (Layout.Channel channel : bank.channels()) {
                setFilter(channel, ChannelFilter.plain(bank.plan().blockChips(channel.plan())));
            }
        }
    }

    void setFilter(Layout.Channel channel, ChannelFilter filter) {
        filters.put(channel.filter(), filter);
    }

    /** Uploads one slice of every batch and starts its kernels. The device must be idle at the first slice. */
    void start(List<Batch> batches, int slice) {
        if (slice == 0) {
            filters.forEach((offset, filter) -> memory.writeTable(offset, filter.wide(), filter.narrow()));
            filters.clear();
        }
        int bytes = 0;
        for (Layout.Bank bank : memory.layout().banks()) {
            int blocks = blocksIn(batches.get(bank.index()), slice);
            if (blocks > 0) {
                bytes += blocks
                        * (bank.plan().blockSamples() * bank.plan().encoding().bytesPerSample() + BLOCK_BYTES);
                bytes += (1 + bank.channels().size()) * PARAMETER_BYTES;
            }
        }
        if (bytes == 0) {
            return;
        }
        Transfer transfer = slices.get(slice);
        ByteBuffer upload = transfer.reserve(bytes);
        launches.forEach(Jobs::clear);
        for (Layout.Bank bank : memory.layout().banks()) {
            Batch batch = batches.get(bank.index());
            int blocks = blocksIn(batch, slice);
            if (blocks > 0) {
                long first = batch.firstBlock() + (long) slice * Layout.sliceBlocks(bank.plan());
                addBank(upload, bank, batch, first, blocks);
                for (Layout.Channel channel : bank.channels()) {
                    addStream(upload, Step.WIDE, bank, channel, first, blocks);
                    addStream(upload, Step.NARROW, bank, channel, first, blocks);
                }
            }
        }
        launches.forEach(jobs -> jobs.copyTo(upload));
        transfer.upload();
        for (Jobs jobs : launches) {
            memory.context()
                    .launch(
                            Program.Kernel.TRANSFORM,
                            transfer.buffer(),
                            jobs,
                            memory.tables(),
                            memory.work(),
                            memory.rings());
        }
    }

    private static int blocksIn(Batch batch, int slice) {
        int most = Layout.sliceBlocks(batch.bank());
        return Math.clamp(batch.blocks() - (long) slice * most, 0, most);
    }

    /** Writes the samples, then a {@code Bank} and its {@code Block}s. */
    private void addBank(ByteBuffer upload, Layout.Bank bank, Batch batch, long first, int blocks) {
        BankPlan plan = bank.plan();
        int from = batch.byteOffset(first);
        int samples = align(upload);
        upload.put(batch.bytes(), from, batch.byteEnd(first + blocks - 1) - from);
        int parameters = align(upload);
        Encoding encoding = plan.encoding();
        upload.putInt(Jobs.code(encoding)).putFloat(encoding.zero()).putFloat(batch.gain() / encoding.fullScale());
        upload.putInt(plan.blockSamples()).putInt(plan.firstBin()).putInt(plan.bins());
        upload.putInt(bank.spectra()).putInt(bank.product());
        upload.putInt(bank.before()).putInt(bank.chirp()).putInt(bank.after());
        for (long block = first; block < first + blocks; block++) {
            upload.putInt(samples + batch.byteOffset(block) - from);
            upload.putFloat((float) ((plan.blockTime(block) - plan.firstSample(block)) / plan.period()));
        }
        if (plan.powerOfTwo()) {
            addTransform(Step.SPECTRUM, bank.size(), blocks, bank.scratch(), parameters);
        } else {
            addTransform(Step.CHIRP, bank.size(), blocks, bank.scratch(), parameters);
            addTransform(Step.CONVOLVE, bank.size(), blocks, bank.scratch(), parameters);
        }
    }

    /** Writes a {@code Stream}. */
    private void addStream(
            ByteBuffer upload, Step step, Layout.Bank bank, Layout.Channel channel, long first, int blocks) {
        BankPlan plan = bank.plan();
        ChannelPlan own = channel.plan();
        boolean wide = step == Step.WIDE;
        int perChip = wide ? 2 : 1;
        Layout.Ring ring = wide ? channel.wide() : channel.narrow();
        int parameters = upload.position();
        upload.putInt(bank.spectra()).putInt(plan.bins()).putInt(plan.centerBin(own) - plan.firstBin());
        upload.putInt(channel.filter());
        double phase = plan.blockPhase(own, first);
        upload.putInt(Jobs.phase(phase)).putInt(Jobs.phase(plan.blockPhase(own, first + 1) - phase));
        upload.putInt(ring.offset()).putInt(ring.size()).putInt(ring.position(first * plan.hopChips(own) * perChip));
        // The inverse FFT ends with a conjugation, which an inverted channel undoes.
        upload.putFloat(own.inverted() ? 1 : -1);
        int chips = plan.blockChips(own);
        int scratch = channel.scratch() + (wide ? 0 : 2 * chips * blocks);
        addTransform(step, perChip * chips, blocks, scratch, parameters);
    }

    private void addTransform(Step step, int size, int blocks, int scratch, int parameters) {
        boolean split = size > Program.TILE;
        for (int launch = split ? 0 : 1; launch < 2; launch++) {
            Pass pass = launch == 0 ? Pass.COLUMNS : split ? Pass.ROWS : Pass.WHOLE;
            Jobs jobs = launches.get(2 * step.stage + launch).add(Math.ceilDiv(size * blocks, Program.TILE));
            jobs.put(Jobs.code(step))
                    .put(Jobs.code(pass))
                    .put(Integer.numberOfTrailingZeros(size))
                    .put(blocks);
            jobs.put(scratch).put(parameters);
        }
    }

    /** Moves on to where a value of any type may begin, and returns that place. */
    private static int align(ByteBuffer upload) {
        return upload.position(Math.ceilDiv(upload.position(), Layout.COMPLEX_BYTES) * Layout.COMPLEX_BYTES)
                .position();
    }
}
