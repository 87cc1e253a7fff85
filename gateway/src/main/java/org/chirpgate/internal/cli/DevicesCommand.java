package org.chirpgate.internal.cli;

import java.util.List;
import java.util.concurrent.Callable;
import org.chirpgate.internal.kernels.Backend;
import org.chirpgate.internal.kernels.BackendException;
import org.chirpgate.internal.kernels.Backends;
import org.chirpgate.internal.kernels.Placement;
import org.chirpgate.internal.output.StandardOutput;
import org.chirpgate.internal.radio.soapy.Drivers;
import org.chirpgate.internal.text.Printable;
import picocli.CommandLine.Command;

/** Lists each back end with its devices, or with what it lacks, and then the local radios. */
@Command
final class DevicesCommand implements Callable<Integer> {
    @Override
    public Integer call() {
        for (Backend backend : Backends.all()) {
            StandardOutput.println(backend.name());
            try {
                for (Backend.Device device : backend.devices()) {
                    print(device.index() + ": " + device.name() + (device.gpu() ? " (GPU)" : "")
                            + (device.details().isEmpty() ? "" : "; " + device.details()));
                }
            } catch (BackendException e) {
                print("not available: " + e.getMessage());
            }
        }
        List<Placement> rivals = Backends.rivals(List.of());
        StandardOutput.println("auto picks " + Backends.cpu().name()
                + (rivals.isEmpty() ? "" : ", unless one of these is faster on your channels"));
        rivals.forEach(rival -> print(rival.label()));
        StandardOutput.println("radios");
        Drivers.describe().forEach(DevicesCommand::print);
        return 0;
    }

    private static void print(String line) {
        StandardOutput.println("  " + Printable.escape(line));
    }
}
