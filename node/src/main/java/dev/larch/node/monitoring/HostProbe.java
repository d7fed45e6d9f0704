package dev.larch.node.monitoring;

import com.sun.management.OperatingSystemMXBean;
import com.sun.management.UnixOperatingSystemMXBean;
import dev.larch.common.json.JsonObject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Reads the state of the machine, this process and the disk. What the operating system does not tell is left out. */
final class HostProbe {
    private static final int SECTORS_PER_KILOBYTE = 2;

    private HostProbe() {}

    private static OperatingSystemMXBean system() {
        return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    }

    static JsonObject osStats() {
        OperatingSystemMXBean system = system();
        long swap = system.getTotalSwapSpaceSize();
        long freeSwap = system.getFreeSwapSpaceSize();
        return Figures.of(
                "cpu", Figures.of("percent", percent(system.getCpuLoad()), "load_average", loadAverage(system)),
                "mem", memory(system.getTotalMemorySize(), system.getFreeMemorySize()),
                "swap",
                        Figures.of(
                                "total_in_bytes", swap, "free_in_bytes", freeSwap, "used_in_bytes", swap - freeSwap));
    }

    static JsonObject memory(long total, long free) {
        return Figures.of(
                "total_in_bytes",
                total,
                "free_in_bytes",
                free,
                "used_in_bytes",
                total - free,
                "free_percent",
                Figures.percent(free, total),
                "used_percent",
                Figures.percent(total - free, total));
    }

    /** Minus one, as clients expect, while the load is not known. */
    private static int percent(double load) {
        return load >= 0 ? (int) Math.round(100 * load) : -1;
    }

    private static @Nullable JsonObject loadAverage(OperatingSystemMXBean system) {
        List<String> lines = lines(Path.of("/proc/loadavg"));
        if (lines.isEmpty()) {
            return system.getSystemLoadAverage() < 0 ? null : JsonObject.of("1m", system.getSystemLoadAverage());
        }
        String[] loads = lines.getFirst().split(" ", -1);
        return Figures.of(
                "1m", Double.valueOf(loads[0]), "5m", Double.valueOf(loads[1]), "15m", Double.valueOf(loads[2]));
    }

    static JsonObject osInfo() {
        String prettyName = lines(Path.of("/etc/os-release")).stream()
                .filter(line -> line.startsWith("PRETTY_NAME="))
                .map(line -> line.substring(line.indexOf('=') + 1).replace("\"", ""))
                .findFirst()
                .orElse(system().getName());
        return Figures.of(
                "name", system().getName(),
                "pretty_name", prettyName,
                "arch", system().getArch(),
                "version", system().getVersion(),
                "available_processors", system().getAvailableProcessors(),
                "allocated_processors", system().getAvailableProcessors());
    }

    static JsonObject processStats() {
        OperatingSystemMXBean system = system();
        UnixOperatingSystemMXBean unix = system instanceof UnixOperatingSystemMXBean files ? files : null;
        return Figures.of(
                "open_file_descriptors",
                unix == null ? -1 : unix.getOpenFileDescriptorCount(),
                "max_file_descriptors",
                unix == null ? -1 : unix.getMaxFileDescriptorCount(),
                "cpu",
                Figures.of(
                        "percent", percent(system.getProcessCpuLoad()),
                        "total_in_millis", TimeUnit.NANOSECONDS.toMillis(system.getProcessCpuTime())),
                "mem",
                JsonObject.of("total_virtual_in_bytes", system.getCommittedVirtualMemorySize()));
    }

    static JsonObject fileSystem(Path folder) {
        try {
            FileStore store = Files.getFileStore(folder);
            JsonObject space = Figures.of(
                    "total_in_bytes", store.getTotalSpace(),
                    "free_in_bytes", store.getUnallocatedSpace(),
                    "available_in_bytes", store.getUsableSpace());
            JsonObject data = Figures.of(
                    "path", folder.toAbsolutePath().toString(), "mount", store.toString(), "type", store.type());
            return Figures.of("total", space, "data", List.of(data.deepMerge(space)), "io_stats", diskActivity(folder));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Linux's counters, since the machine started, of the device that holds the folder. */
    private static @Nullable JsonObject diskActivity(Path folder) throws IOException {
        List<String> devices = lines(Path.of("/proc/diskstats"));
        if (devices.isEmpty()) {
            return null;
        }
        long device = (Long) Files.getAttribute(folder, "unix:dev");
        String major = String.valueOf((device >>> 8) & 0xFFF);
        String minor = String.valueOf((device & 0xFF) | ((device >>> 12) & 0xFFF00));
        return devices.stream()
                .map(line -> line.strip().split(" +", -1))
                .filter(columns -> columns.length > 12 && columns[0].equals(major) && columns[1].equals(minor))
                .map(HostProbe::diskActivity)
                .findFirst()
                .orElse(null);
    }

    private static JsonObject diskActivity(String[] columns) {
        long reads = Long.parseLong(columns[3]);
        long writes = Long.parseLong(columns[7]);
        JsonObject total = Figures.of(
                "operations",
                reads + writes,
                "read_operations",
                reads,
                "write_operations",
                writes,
                "read_kilobytes",
                Long.parseLong(columns[5]) / SECTORS_PER_KILOBYTE,
                "write_kilobytes",
                Long.parseLong(columns[9]) / SECTORS_PER_KILOBYTE,
                "io_time_in_millis",
                Long.parseLong(columns[12]));
        return Figures.of(
                "devices", List.of(JsonObject.of("device_name", columns[2]).deepMerge(total)), "total", total);
    }

    private static List<String> lines(Path file) {
        try {
            return Files.readAllLines(file);
        } catch (IOException _) {
            return List.of();
        }
    }
}
