package dev.larch.node.monitoring.machine;

import com.sun.management.ThreadMXBean;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ClassLoadingMXBean;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.lang.management.RuntimeMXBean;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads the state of this JVM. */
public final class JvmProbe {
    private JvmProbe() {}

    public static JvmFigures figures() {
        ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
        ClassLoadingMXBean classes = ManagementFactory.getClassLoadingMXBean();
        return new JvmFigures(
                ManagementFactory.getRuntimeMXBean().getUptime(),
                memory(ManagementFactory.getMemoryMXBean().getHeapMemoryUsage()),
                threads.getTotalThreadAllocatedBytes(),
                memory(ManagementFactory.getMemoryMXBean().getNonHeapMemoryUsage()),
                pools(),
                threads.getThreadCount(),
                threads.getPeakThreadCount(),
                collectors(),
                bufferPools(),
                new JvmFigures.Classes(
                        classes.getLoadedClassCount(),
                        classes.getTotalLoadedClassCount(),
                        classes.getUnloadedClassCount()));
    }

    private static JvmFigures.Memory memory(MemoryUsage usage) {
        return new JvmFigures.Memory(usage.getUsed(), usage.getCommitted(), limitOf(usage));
    }

    private static long limitOf(MemoryUsage usage) {
        return Math.max(0, usage.getMax());
    }

    private static Map<String, JvmFigures.HeapPool> pools() {
        Map<String, JvmFigures.HeapPool> pools = new LinkedHashMap<>();
        for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
            if (pool.getType() == MemoryType.HEAP) {
                MemoryUsage now = pool.getUsage();
                MemoryUsage peak = pool.getPeakUsage();
                pools.merge(
                        generation(pool.getName()),
                        new JvmFigures.HeapPool(now.getUsed(), limitOf(now), peak.getUsed(), limitOf(peak)),
                        JvmFigures.HeapPool::plus);
            }
        }
        return pools;
    }

    private static Map<String, JvmFigures.Collector> collectors() {
        Map<String, JvmFigures.Collector> collectors = new LinkedHashMap<>();
        for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans()) {
            collectors.merge(
                    generation(collector.getName()),
                    new JvmFigures.Collector(collector.getCollectionCount(), collector.getCollectionTime()),
                    JvmFigures.Collector::plus);
        }
        return collectors;
    }

    /** The name that dashboards know, whichever collector runs. */
    private static String generation(String name) {
        if (name.contains("Survivor")) {
            return "survivor";
        }
        if (Stream.of("Eden", "Young", "Copy", "Scavenge", "Minor").anyMatch(name::contains)) {
            return "young";
        }
        return Stream.of("Old", "Tenured", "MarkSweep", "Major").anyMatch(name::contains) ? "old" : name;
    }

    private static List<JvmFigures.BufferPool> bufferPools() {
        return ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                .map(pool -> new JvmFigures.BufferPool(
                        pool.getName(), pool.getCount(), pool.getMemoryUsed(), pool.getTotalCapacity()))
                .toList();
    }

    public static JvmDescription describe() {
        RuntimeMXBean runtime = ManagementFactory.getRuntimeMXBean();
        return new JvmDescription(
                runtime.getPid(),
                new JvmDescription.Release(
                        System.getProperty("java.version"),
                        runtime.getVmName(),
                        runtime.getVmVersion(),
                        runtime.getVmVendor()),
                runtime.getStartTime(),
                limits(ManagementFactory.getMemoryMXBean().getHeapMemoryUsage()),
                limits(ManagementFactory.getMemoryMXBean().getNonHeapMemoryUsage()),
                ManagementFactory.getGarbageCollectorMXBeans().stream()
                        .map(GarbageCollectorMXBean::getName)
                        .toList(),
                ManagementFactory.getMemoryPoolMXBeans().stream()
                        .map(MemoryPoolMXBean::getName)
                        .toList());
    }

    private static JvmDescription.Limits limits(MemoryUsage usage) {
        return new JvmDescription.Limits(Math.max(0, usage.getInit()), limitOf(usage));
    }
}
