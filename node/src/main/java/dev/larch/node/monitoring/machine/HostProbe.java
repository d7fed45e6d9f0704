package dev.larch.node.monitoring.machine;

import com.sun.management.OperatingSystemMXBean;
import com.sun.management.UnixOperatingSystemMXBean;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Reads the state of the machine, this process and the disk. What the operating system does not tell is left out. */
public final class HostProbe {
    private static final int SECTORS_PER_KILOBYTE = 2;

    private HostProbe() {}

    private static OperatingSystemMXBean system() {
        return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    }

    public static OsFigures os() {
        OperatingSystemMXBean system = system();
        return new OsFigures(
                Percent.ofLoad(system.getCpuLoad()),
                loadAverages(system),
                new OsFigures.Memory(system.getTotalMemorySize(), system.getFreeMemorySize()),
                new OsFigures.Memory(system.getTotalSwapSpaceSize(), system.getFreeSwapSpaceSize()));
    }

    private static Map<Integer, Double> loadAverages(OperatingSystemMXBean system) {
        List<String> lines = lines(Path.of("/proc/loadavg"));
        if (lines.isEmpty()) {
            double load = system.getSystemLoadAverage();
            return load < 0 ? Map.of() : Map.of(1, load);
        }
        String[] loads = lines.getFirst().split(" ", -1);
        return new TreeMap<>(
                Map.of(1, Double.valueOf(loads[0]), 5, Double.valueOf(loads[1]), 15, Double.valueOf(loads[2])));
    }

    public static OsDescription describeOs() {
        OperatingSystemMXBean system = system();
        String prettyName = lines(Path.of("/etc/os-release")).stream()
                .filter(line -> line.startsWith("PRETTY_NAME="))
                .map(line -> line.substring(line.indexOf('=') + 1).replace("\"", ""))
                .findFirst()
                .orElse(system.getName());
        return new OsDescription(
                system.getName(), prettyName, system.getArch(), system.getVersion(), system.getAvailableProcessors());
    }

    public static ProcessFigures process() {
        OperatingSystemMXBean system = system();
        UnixOperatingSystemMXBean unix = system instanceof UnixOperatingSystemMXBean files ? files : null;
        return new ProcessFigures(
                unix == null ? -1 : unix.getOpenFileDescriptorCount(),
                unix == null ? -1 : unix.getMaxFileDescriptorCount(),
                Percent.ofLoad(system.getProcessCpuLoad()),
                TimeUnit.NANOSECONDS.toMillis(system.getProcessCpuTime()),
                system.getCommittedVirtualMemorySize());
    }

    /** Zero for a folder without files. The times of files are the machine's, whatever clock the node has. */
    public static long oldestFileAgeMillis(Path folder) {
        File[] files = folder.toFile().listFiles();
        long now = System.currentTimeMillis();
        return files == null
                ? 0
                : Arrays.stream(files)
                        .mapToLong(File::lastModified)
                        .filter(modified -> modified > 0)
                        .map(modified -> Math.max(0, now - modified))
                        .max()
                        .orElse(0);
    }

    public static DiskFigures disk(Path folder) {
        try {
            FileStore store = Files.getFileStore(folder);
            return new DiskFigures(
                    folder.toAbsolutePath().toString(),
                    store.toString(),
                    store.type(),
                    new DiskFigures.Space(store.getTotalSpace(), store.getUnallocatedSpace(), store.getUsableSpace()),
                    diskActivity(folder));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Linux's counters, since the machine started, of the device that holds the folder. */
    private static DiskFigures.@Nullable Activity diskActivity(Path folder) throws IOException {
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

    private static DiskFigures.Activity diskActivity(String[] columns) {
        return new DiskFigures.Activity(
                columns[2],
                Long.parseLong(columns[3]),
                Long.parseLong(columns[7]),
                Long.parseLong(columns[5]) / SECTORS_PER_KILOBYTE,
                Long.parseLong(columns[9]) / SECTORS_PER_KILOBYTE,
                Long.parseLong(columns[12]));
    }

    private static List<String> lines(Path file) {
        try {
            return Files.readAllLines(file);
        } catch (IOException _) {
            return List.of();
        }
    }
}
