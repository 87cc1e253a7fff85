package org.chirpgate.internal.kernels.opencl;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.chirpgate.internal.kernels.FrontEnd;
import org.chirpgate.internal.kernels.device.DeviceQueue;
import org.chirpgate.internal.kernels.device.Download;
import org.chirpgate.internal.kernels.device.JobTable;
import org.chirpgate.internal.kernels.device.Kernel;
import org.chirpgate.internal.kernels.device.Launch;
import org.chirpgate.internal.kernels.device.Layout;
import org.chirpgate.internal.kernels.device.Upload;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_command_queue;
import org.jocl.cl_event;
import org.jocl.cl_kernel;
import org.jocl.cl_mem;

/**
 * A layout on an OpenCL device. Uploads, kernels and downloads each have a command queue, joined by events, so that one
 * batch can go up and another come down while the kernels work on a third.
 */
final class ClQueue implements DeviceQueue {
    /** A device buffer with a pinned twin on the host. */
    private record Twin(cl_mem buffer, Resources.Pinned host, Pointer address) {}

    /**
     * What one batch in flight has to itself.
     *
     * @param kernels with all arguments set
     * @param events of the batch's commands so far: its upload, its launches and its download
     */
    private record Slot(Twin upload, Twin download, Map<Launch, cl_kernel> kernels, List<cl_event> events) {}

    private final ClDevice device;
    private final int group;
    private final Resources resources;
    private final cl_command_queue uploads;
    private final cl_command_queue launches;
    private final cl_command_queue downloads;
    private final List<Slot> slots = new ArrayList<>();

    /** For each slot, the place among its events of the channelizer's last launch. */
    private final int[] lastTransform = new int[FrontEnd.DEVICE_BATCHES];

    ClQueue(ClDevice device, Layout layout) {
        this.device = device;
        Program program = Program.of(device);
        group = program.group();
        resources = new Resources(device, program);
        try {
            uploads = resources.queue(0);
            launches = resources.queue(CL.CL_QUEUE_PROFILING_ENABLE);
            downloads = resources.queue(0);
            cl_mem tables = tables(layout);
            cl_mem work = resources.allocate(layout.workBytes());
            cl_mem rings = zeros(layout.ringsBytes());
            cl_mem votes = zeros(layout.votesBytes());
            while (slots.size() < FrontEnd.DEVICE_BATCHES) {
                Twin upload = twin(Upload.maxBytes(layout));
                Twin download = twin(Download.maxBytes(layout));
                Map<Launch, cl_kernel> kernels = new EnumMap<>(Launch.class);
                for (Launch launch : layout.launches()) {
                    List<cl_mem> buffers = switch (launch.kernel()) {
                        case TRANSFORM -> List.of(tables, work, rings, download.buffer());
                        case VOTE -> List.of(tables, rings, votes, download.buffer());
                        case DETECT -> List.of(votes, download.buffer());
                        case MEASURE -> List.of(rings, download.buffer());
                    };
                    kernels.put(launch, kernel(launch, upload.buffer(), buffers));
                }
                slots.add(new Slot(upload, download, kernels, new ArrayList<>()));
            }
            device.check(CL.clFinish(launches), "clear its memory");
        } catch (RuntimeException e) {
            resources.close();
            throw e;
        }
    }

    cl_command_queue uploads() {
        return uploads;
    }

    @Override
    public HostMemory memory(int slot) {
        MemorySegment results =
                MemorySegment.ofBuffer(slots.get(slot).download().host().bytes());
        return new HostMemory(slots.get(slot).upload().host().bytes(), results);
    }

    @Override
    public void start(int index, Upload upload, Download download) {
        Slot slot = slots.get(index);
        cl_event sent = new cl_event();
        int status =
                Transfers.write(uploads, slot.upload().address(), slot.upload().buffer(), upload.bytes(), sent);
        queued(slot, status, sent, "take samples");
        device.check(CL.clFlush(uploads), "take samples");

        for (Map.Entry<Launch, cl_kernel> launch : slot.kernels().entrySet()) {
            int groups = upload.groups(launch.getKey());
            if (groups > 0) {
                launch(slot, launch.getValue(), groups);
            }
            if (launch.getKey().kernel() == Kernel.TRANSFORM) {
                lastTransform[index] = slot.events().size() - 1;
            }
        }
        device.check(CL.clFlush(launches), "run a kernel");

        cl_event received = new cl_event();
        long bytes = (long) download.words() * Integer.BYTES;
        Twin results = slot.download();
        status = Transfers.read(
                downloads,
                results.buffer(),
                results.address(),
                bytes,
                slot.events().getLast(),
                received);
        queued(slot, status, received, "return results");
        device.check(CL.clFlush(downloads), "return results");
    }

    @Override
    public FrontEnd.Time finish(int index) {
        List<cl_event> events = slots.get(index).events();
        device.check(CL.clWaitForEvents(1, new cl_event[] {events.getLast()}), "finish a batch");
        long began = nanos(events.get(1), CL.CL_PROFILING_COMMAND_START);
        long channelized = nanos(events.get(lastTransform[index]), CL.CL_PROFILING_COMMAND_END);
        long searched = nanos(events.get(events.size() - 2), CL.CL_PROFILING_COMMAND_END);
        release(events);
        return new FrontEnd.Time(channelized - began, searched - channelized);
    }

    @Override
    public void close() {
        List.of(uploads, launches, downloads).forEach(CL::clFinish);
        slots.forEach(slot -> release(slot.events()));
        resources.close();
    }

    /** Queues a kernel behind the slot's last command. */
    private void launch(Slot slot, cl_kernel kernel, int groups) {
        cl_event done = new cl_event();
        cl_event[] after = {slot.events().getLast()};
        long[] items = {(long) groups * group};
        int status = CL.clEnqueueNDRangeKernel(launches, kernel, 1, null, items, new long[] {group}, 1, after, done);
        queued(slot, status, done, "run a kernel");
    }

    private void queued(Slot slot, int status, cl_event event, String action) {
        device.check(status, action);
        slot.events().add(event);
    }

    private static void release(List<cl_event> events) {
        events.forEach(CL::clReleaseEvent);
        events.clear();
    }

    /** Reads the device's clock. A driver gives no time for a kernel that failed. */
    private long nanos(cl_event event, int moment) {
        long[] value = new long[1];
        device.check(
                CL.clGetEventProfilingInfo(event, moment, Sizeof.cl_ulong, Pointer.to(value), null), "run a kernel");
        return value[0];
    }

    private cl_mem tables(Layout layout) {
        float[] values = new float[(int) (layout.tablesBytes() / Float.BYTES)];
        layout.writeTables(MemorySegment.ofArray(values));
        cl_mem buffer = resources.allocate(layout.tablesBytes());
        device.check(
                CL.clEnqueueWriteBuffer(
                        launches, buffer, true, 0, layout.tablesBytes(), Pointer.to(values), 0, null, null),
                "take its tables");
        return buffer;
    }

    private cl_mem zeros(long bytes) {
        cl_mem buffer = resources.allocate(bytes);
        Pointer zero = Pointer.to(new int[1]);
        device.check(
                CL.clEnqueueFillBuffer(launches, buffer, zero, Sizeof.cl_int, 0, bytes, 0, null, null),
                "clear its memory");
        return buffer;
    }

    private Twin twin(long bytes) {
        Resources.Pinned host = resources.pin(uploads, bytes);
        return new Twin(resources.allocate(bytes), host, Pointer.to(host.bytes()));
    }

    /** Every kernel takes the upload, the number of its launch, and then its buffers. */
    private cl_kernel kernel(Launch launch, cl_mem upload, List<cl_mem> buffers) {
        cl_kernel kernel = resources.kernel(launch.kernel());
        set(kernel, 0, Sizeof.cl_mem, Pointer.to(upload));
        set(kernel, 1, Sizeof.cl_int, Pointer.to(new int[] {JobTable.code(launch)}));
        for (int i = 0; i < buffers.size(); i++) {
            set(kernel, 2 + i, Sizeof.cl_mem, Pointer.to(buffers.get(i)));
        }
        return kernel;
    }

    private void set(cl_kernel kernel, int index, int bytes, Pointer value) {
        device.check(CL.clSetKernelArg(kernel, index, bytes, value), "take a kernel's arguments");
    }
}
