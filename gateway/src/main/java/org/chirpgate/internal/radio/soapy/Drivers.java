package org.chirpgate.internal.radio.soapy;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.chirpgate.internal.radio.SourceAddress;
import org.chirpgate.internal.text.Printable;

/** The drivers that are installed, and the radios that they find on this machine. */
public final class Drivers {
    /** The file of a driver's module, and why it did not load, or nothing. */
    private record Module(String file, String problem) {}

    private Drivers() {}

    /**
     * Checks that a radio's driver is there, without looking for the radio.
     *
     * @throws IllegalStateException with what to install
     * @throws IllegalArgumentException if the address would have the driver search the network
     */
    public static void require(SourceAddress address) {
        Map<String, Module> modules = modules(SoapyLibrary.get());
        Module module = modules.get(address.host());
        if (module == null) {
            throw new IllegalStateException("SoapySDR has no driver " + Printable.quote(address.host())
                    + ": install its module, such as " + Quirks.debianPackage(address.host())
                    + (modules.isEmpty() ? "" : "; it has " + Printable.escape(String.join(", ", modules.keySet()))));
        }
        if (!module.problem().isEmpty()) {
            throw new IllegalStateException(
                    "SoapySDR's driver " + address.host() + " did not load: " + Printable.escape(module.problem()));
        }
        Quirks.deviceArguments(address.host(), address.options().driver().device());
    }

    /** Returns a line for each local radio, with its address, and one for each driver that has none. */
    public static List<String> describe() {
        SoapyLibrary library;
        try {
            library = SoapyLibrary.get();
        } catch (IllegalStateException e) {
            return List.of("not available: " + e.getMessage());
        }
        List<String> lines = new ArrayList<>();
        modules(library).forEach((driver, module) -> lines.addAll(describe(library, driver, module)));
        return lines.isEmpty()
                ? List.of("SoapySDR has no driver: install the radio's module, such as soapysdr-module-rtlsdr")
                : lines;
    }

    private static List<String> describe(SoapyLibrary library, String driver, Module module) {
        if (!module.problem().isEmpty()) {
            return List.of(driver + ": did not load: " + module.problem());
        }
        try {
            if (maySearch(driver, Path.of(module.file()))) {
                return List.of(driver + ": not asked, as it may search the network");
            }
            List<String> radios = find(library, Quirks.deviceArguments(driver, Map.of())).stream()
                    .map(radio -> "soapy://" + driver
                            + (radio.containsKey("serial") ? "?serial=" + radio.get("serial") : "")
                            + (radio.containsKey("label") ? "  " + radio.get("label") : ""))
                    .toList();
            return radios.isEmpty() ? List.of(driver + ": no radio found") : radios;
        } catch (IOException e) {
            return List.of(driver + ": " + e.getMessage());
        }
    }

    /** A driver that we do not know is judged by whether its module links to the C function that opens a socket. */
    static boolean maySearch(String driver, Path module) throws IOException {
        if (Quirks.searchesNetwork(driver) || Quirks.staysLocal(driver)) {
            return Quirks.searchesNetwork(driver);
        }
        // Mach-O puts an underscore before the name.
        String bytes = Files.readString(module, ISO_8859_1);
        return bytes.contains("\0socket\0") || bytes.contains("\0_socket\0");
    }

    /** Asks the one driver that the arguments name. */
    static List<Map<String, String>> find(SoapyLibrary library, Map<String, String> arguments) throws IOException {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment length = arena.allocate(JAVA_LONG);
            MemorySegment array = (MemorySegment) library.device("enumerate", ADDRESS, arguments, length);
            long count = length.get(JAVA_LONG, 0);
            List<Map<String, String>> radios = NativeData.each(array, count, NativeData.KEYWORDS, NativeData::keywords);
            library.call("SoapySDRKwargsList_clear", null, array, count);
            return radios;
        }
    }

    private static Map<String, Module> modules(SoapyLibrary library) {
        Map<String, Module> modules = new TreeMap<>();
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment length = arena.allocate(JAVA_LONG);
            MemorySegment files = library.pointer("SoapySDR_listModules", length);
            for (String file : library.takeTexts(files, length.get(JAVA_LONG, 0))) {
                MemorySegment result =
                        (MemorySegment) library.call("SoapySDR_getLoaderResult", NativeData.KEYWORDS, file);
                // Where a driver is installed twice, the first loads and the second is refused.
                NativeData.keywords(result)
                        .forEach((driver, problem) -> modules.putIfAbsent(driver, new Module(file, problem)));
                library.call("SoapySDRKwargs_clear", null, result);
            }
        }
        return modules;
    }
}
