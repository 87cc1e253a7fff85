package org.chirpgate.internal.kernels.tornado;

import static org.chirpgate.internal.kernels.device.Kernel.LANES;

import java.lang.foreign.MemorySegment;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.chirpgate.internal.kernels.BackendException;
import org.chirpgate.internal.kernels.device.JobTable;
import org.chirpgate.internal.kernels.device.Kernel;
import org.chirpgate.internal.kernels.device.Launch;
import uk.ac.manchester.tornado.api.DataRange;
import uk.ac.manchester.tornado.api.GridScheduler;
import uk.ac.manchester.tornado.api.ImmutableTaskGraph;
import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.TaskGraph;
import uk.ac.manchester.tornado.api.TornadoExecutionPlan;
import uk.ac.manchester.tornado.api.TornadoExecutionResult;
import uk.ac.manchester.tornado.api.WorkerGrid;
import uk.ac.manchester.tornado.api.WorkerGrid1D;
import uk.ac.manchester.tornado.api.common.TornadoDevice;
import uk.ac.manchester.tornado.api.enums.DataTransferMode;
import uk.ac.manchester.tornado.api.enums.TornadoVMBackendType;
import uk.ac.manchester.tornado.api.exceptions.TornadoExecutionPlanException;
import uk.ac.manchester.tornado.api.types.arrays.FloatArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;
import uk.ac.manchester.tornado.api.types.arrays.TornadoNativeArray;

/**
 * The compiled task graphs of one layout, with their arrays. A batch runs three: an upload, the channelizer and the
 * search. Each blocks, and takes the arrays that stay on the device from the graph that ran before it.
 *
 * <p>TornadoVM uploads only whole arrays. So there is an upload graph for each of many sizes, whose arrays are views of
 * the same host memory. One is compiled and given device memory when it is first used.
 */
final class Graphs implements AutoCloseable {
    /** All that the graphs depend on. Sizes count 32-bit words. */
    record Shape(
            TornadoDevice device,
            List<Launch> launches,
            FloatBuffer tables,
            int work,
            int rings,
            int votes,
            int upload,
            int download) {}

    /** Each size of upload is at most one part in this many above the next smaller, which bounds the unused bytes. */
    private static final int SIZE_STEP_DIVISOR = 8;

    // The graphs, by their places in the plan.
    private static final int CHANNELIZE = 0;
    private static final int SEARCH = 1;
    private static final int CLEAR = 2;
    private static final int FIRST_UPLOAD = 3;

    private final Shape shape;
    private final KernelContext context = new KernelContext();
    private final GridScheduler scheduler = new GridScheduler();
    private final Map<Launch, WorkerGrid> grids = new EnumMap<>(Launch.class);

    /** In words, rising. They are whole work-groups. */
    private final int[] uploadSizes;

    private final IntArray sent;
    private final IntArray peaks;
    private final FloatArray floats;
    private final TornadoExecutionPlan plan;

    Graphs(Shape shape) {
        this.shape = shape;
        uploadSizes = uploadSizes(shape.upload());
        sent = new IntArray(uploadSizes[uploadSizes.length - 1]);
        peaks = new IntArray(shape.download());
        floats = new FloatArray(shape.download());
        plan = new TornadoExecutionPlan(graphs().toArray(ImmutableTaskGraph[]::new));
        // The SDK's own flags ask for relaxed arithmetic, which may assume that no sample overflows.
        plan.withDevice(shape.device())
                .withGridScheduler(scheduler)
                .withCompilerFlags(TornadoVMBackendType.OPENCL, "-w");
        // An upload of zeros has no jobs, so this only compiles and allocates.
        run(CHANNELIZE);
        run(SEARCH);
    }

    /** Returns sizes up to the first that holds so many words. */
    static int[] uploadSizes(int words) {
        int most = Math.ceilDiv(words, LANES);
        IntStream smaller = IntStream.iterate(1, n -> n < most, n -> n + Math.max(1, n / SIZE_STEP_DIVISOR));
        return IntStream.concat(smaller, IntStream.of(most))
                .map(groups -> groups * LANES)
                .toArray();
    }

    Shape shape() {
        return shape;
    }

    /** Puts silence before the next batch. New graphs need it too: an array that is first written is not uploaded. */
    void clear() {
        run(CLEAR);
    }

    /** Sends an upload, and sets the work-groups of each launch. One that has none gets an idle one. */
    void upload(MemorySegment bytes, ToIntFunction<Launch> groups) {
        sent.getSegment().copyFrom(bytes);
        int size = 0;
        while ((long) uploadSizes[size] * Integer.BYTES < bytes.byteSize()) {
            size++;
        }
        run(FIRST_UPLOAD + size);
        grids.forEach((launch, grid) ->
                grid.setGlobalWork((long) Math.max(1, groups.applyAsInt(launch)) * LANES, 1, 1));
    }

    void channelize() {
        run(CHANNELIZE);
    }

    /** Searches, and brings down the words of peaks and then the floats that follow them. */
    void search(int peakWords, int words, MemorySegment out) {
        TornadoExecutionResult result = run(SEARCH);
        download(result, peaks, 0, peakWords, out);
        download(result, floats, peakWords, words - peakWords, out);
    }

    @Override
    public void close() {
        try {
            plan.withAllGraphs().close();
        } catch (TornadoExecutionPlanException e) {
            throw new BackendException("TornadoVM could not free its device", e);
        }
    }

    /** A plan keeps every result that it has returned. {@code withGraph} gives a new plan, which goes with its result. */
    private TornadoExecutionResult run(int graph) {
        return plan.withGraph(graph).execute();
    }

    private static void download(
            TornadoExecutionResult result, TornadoNativeArray array, long first, long words, MemorySegment out) {
        // A range of no words stands for the whole array.
        if (words > 0) {
            result.transferToHost(new DataRange(array).withOffset(first).withSize(words));
            long offset = first * Integer.BYTES;
            MemorySegment.copy(array.getSegment(), offset, out, offset, words * Integer.BYTES);
        }
    }

    /** Only the graph that first has an array may persist it, or closing frees it twice. */
    private List<ImmutableTaskGraph> graphs() {
        IntArray upload = new IntArray(sent.getSize());
        FloatArray constants = Primitives.constants();
        FloatArray tables = FloatArray.fromArray(shape.tables().array());
        FloatArray work = new FloatArray(shape.work());
        FloatArray rings = new FloatArray(shape.rings());
        IntArray votes = new IntArray(shape.votes());

        TaskGraph channelize = new TaskGraph("channelize")
                .transferToDevice(DataTransferMode.FIRST_EXECUTION, upload, constants, tables, work, rings, floats);
        for (Launch launch : shape.launches()) {
            if (launch.kernel() == Kernel.TRANSFORM) {
                IntArray code = IntArray.fromElements(JobTable.code(launch));
                channelize.transferToDevice(DataTransferMode.FIRST_EXECUTION, code);
                String task = task(channelize, launch.name(), grid(launch));
                channelize.task(
                        task,
                        ChannelizerKernel::transform,
                        context,
                        code,
                        upload,
                        constants,
                        tables,
                        work,
                        rings,
                        floats);
            }
        }
        channelize.persistOnDevice(upload, constants, tables, work, rings, floats);

        TaskGraph search = new TaskGraph("search")
                .consumeFromDevice("channelize", upload, constants, tables, rings, floats)
                .transferToDevice(DataTransferMode.FIRST_EXECUTION, votes);
        search.task(
                        task(search, "vote", grid(Launch.VOTE)),
                        SearchKernels::vote,
                        context,
                        upload,
                        constants,
                        tables,
                        rings,
                        votes)
                .task(task(search, "detect", grid(Launch.VOTE)), SearchKernels::detect, context, upload, votes, peaks)
                .task(
                        task(search, "measure", grid(Launch.MEASURE)),
                        SearchKernels::measure,
                        context,
                        upload,
                        rings,
                        floats)
                .persistOnDevice(votes, peaks);

        TaskGraph clear = new TaskGraph("clear").consumeFromDevice("search", upload, rings, votes);
        clear.task(task(clear, "clear", newGrid(Kernel.TILE)), Primitives::clear, context, rings, votes);

        List<ImmutableTaskGraph> graphs =
                new ArrayList<>(List.of(channelize.snapshot(), search.snapshot(), clear.snapshot()));
        for (int words : uploadSizes) {
            long bytes = TornadoNativeArray.ARRAY_HEADER + (long) words * Integer.BYTES;
            IntArray view =
                    IntArray.fromSegmentShallow(sent.getSegmentWithHeader().asSlice(0, bytes));
            TaskGraph graph = new TaskGraph("upload" + words)
                    .consumeFromDevice("search", upload)
                    .transferToDevice(DataTransferMode.EVERY_EXECUTION, view);
            graph.task(task(graph, "stage", newGrid(words)), Primitives::stage, context, view, upload);
            graphs.add(graph.snapshot());
        }
        return graphs;
    }

    /** Gives a task its grid, and returns its name. */
    private String task(TaskGraph graph, String name, WorkerGrid grid) {
        scheduler.addWorkerGrid(graph.getTaskGraphName() + "." + name, grid);
        return name;
    }

    private WorkerGrid grid(Launch launch) {
        return grids.computeIfAbsent(launch, key -> newGrid(LANES));
    }

    private static WorkerGrid newGrid(int items) {
        WorkerGrid grid = new WorkerGrid1D(items);
        grid.setLocalWork(LANES, 1, 1);
        return grid;
    }
}
