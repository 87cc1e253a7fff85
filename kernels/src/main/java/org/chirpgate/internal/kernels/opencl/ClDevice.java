package org.chirpgate.internal.kernels.opencl;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.chirpgate.internal.kernels.BackendException;
import org.chirpgate.internal.kernels.device.ComputeDevice;
import org.chirpgate.internal.kernels.device.DeviceQueue;
import org.chirpgate.internal.kernels.device.DeviceThread;
import org.chirpgate.internal.kernels.device.Kernel;
import org.chirpgate.internal.kernels.device.Layout;
import org.chirpgate.internal.kernels.device.SignalHandlers;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_device_id;
import org.jocl.cl_platform_id;

/**
 * An OpenCL device that can run the kernels, and its limits.
 *
 * @param group the work-items in a work-group, which selects the variant of the kernels
 * @param bufferBytes the largest allocation
 */
record ClDevice(cl_device_id id, String name, boolean gpu, String driver, int group, long bufferBytes, long memoryBytes)
        implements ComputeDevice {

    /** What the FFT's exchange takes, rounded up. */
    private static final int LOCAL_BYTES = 18 << 10;

    /**
     * Returns the usable devices of all platforms. A broken driver does not hide the others' devices.
     *
     * @throws BackendException if there is none
     */
    static List<ClDevice> all() {
        return DeviceThread.ask("OpenCL", "list its devices", () -> {
            Libraries.load();
            return SignalHandlers.keptDuring(ClDevice::find);
        });
    }

    @Override
    public DeviceQueue open(Layout layout) {
        return new ClQueue(this, layout);
    }

    String details() {
        return String.format(Locale.ROOT, "%s, %d MiB, work-groups of %d", driver, memoryBytes >> 20, group);
    }

    /** Throws unless a call to this device's driver succeeded. */
    void check(int status, String action) {
        if (status != CL.CL_SUCCESS) {
            throw failure("could not " + action + " (" + CL.stringFor_errorCode(status) + ")");
        }
    }

    @Override
    public BackendException failure(String cause) {
        return new BackendException("OpenCL device " + name + " " + cause + ": use --backend vector");
    }

    private static List<ClDevice> find() {
        List<ClDevice> devices = new ArrayList<>();
        for (cl_platform_id platform : platforms()) {
            for (cl_device_id id : devicesOf(platform)) {
                if (usable(id)) {
                    devices.add(describe(id));
                }
            }
        }
        if (devices.isEmpty()) {
            throw new BackendException("there is no OpenCL 1.2 device: " + Libraries.CURE);
        }
        return devices;
    }

    private static cl_platform_id[] platforms() {
        int[] count = new int[1];
        if (CL.clGetPlatformIDs(0, null, count) != CL.CL_SUCCESS || count[0] == 0) {
            return new cl_platform_id[0];
        }
        cl_platform_id[] platforms = new cl_platform_id[count[0]];
        return CL.clGetPlatformIDs(count[0], platforms, null) == CL.CL_SUCCESS ? platforms : new cl_platform_id[0];
    }

    private static cl_device_id[] devicesOf(cl_platform_id platform) {
        int[] count = new int[1];
        if (CL.clGetDeviceIDs(platform, CL.CL_DEVICE_TYPE_ALL, 0, null, count) != CL.CL_SUCCESS || count[0] == 0) {
            return new cl_device_id[0];
        }
        cl_device_id[] ids = new cl_device_id[count[0]];
        int status = CL.clGetDeviceIDs(platform, CL.CL_DEVICE_TYPE_ALL, ids.length, ids, null);
        return status == CL.CL_SUCCESS ? ids : new cl_device_id[0];
    }

    private static boolean usable(cl_device_id id) {
        return number(id, CL.CL_DEVICE_AVAILABLE) != 0
                && number(id, CL.CL_DEVICE_COMPILER_AVAILABLE) != 0
                && number(id, CL.CL_DEVICE_ENDIAN_LITTLE) != 0
                && number(id, CL.CL_DEVICE_LOCAL_MEM_SIZE) >= LOCAL_BYTES
                && !text(id, CL.CL_DEVICE_VERSION).matches("OpenCL 1\\.[01]\\b.*");
    }

    private static ClDevice describe(cl_device_id id) {
        // A simulator claims every type. It is no GPU, but it should run what a GPU would.
        long type = number(id, CL.CL_DEVICE_TYPE);
        boolean cpu = (type & CL.CL_DEVICE_TYPE_CPU) != 0;
        boolean gpu = (type & CL.CL_DEVICE_TYPE_GPU) != 0;
        int largestGroup = Math.clamp(number(id, CL.CL_DEVICE_MAX_WORK_GROUP_SIZE), 1, Kernel.LANES);
        return new ClDevice(
                id,
                text(id, CL.CL_DEVICE_NAME),
                gpu && !cpu,
                "driver " + text(id, CL.CL_DRIVER_VERSION),
                cpu && !gpu ? 1 : Integer.highestOneBit(largestGroup),
                number(id, CL.CL_DEVICE_MAX_MEM_ALLOC_SIZE),
                number(id, CL.CL_DEVICE_GLOBAL_MEM_SIZE));
    }

    /** Reads a number of up to 64 bits, or 0 if the driver does not answer. */
    private static long number(cl_device_id id, int property) {
        long[] value = new long[1];
        CL.clGetDeviceInfo(id, property, Sizeof.cl_long, Pointer.to(value), null);
        return value[0];
    }

    private static String text(cl_device_id id, int property) {
        byte[] value = new byte[1024];
        CL.clGetDeviceInfo(id, property, value.length, Pointer.to(value), null);
        return new String(value, StandardCharsets.UTF_8)
                .replaceAll("\\p{Cntrl}+", " ")
                .strip();
    }
}
