package dev.larch.node.monitoring;

import com.sun.management.ThreadMXBean;
import dev.larch.common.json.JsonObject;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ClassLoadingMXBean;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.lang.management.RuntimeMXBean;
import java.util.stream.Stream;

/** Reads the state of this JVM. */
final class JvmProbe {
    private JvmProbe() {}

    static JsonObject stats() {
        MemoryUsage heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage();
        MemoryUsage other = ManagementFactory.getMemoryMXBean().getNonHeapMemoryUsage();
        ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
        ClassLoadingMXBean classes = ManagementFactory.getClassLoadingMXBean();
        return Figures.of(
                "uptime_in_millis", ManagementFactory.getRuntimeMXBean().getUptime(),
                "mem",
                        Figures.of(
                                "heap_used_in_bytes", heap.getUsed(),
                                "heap_used_percent", Figures.percent(heap.getUsed(), heap.getMax()),
                                "heap_committed_in_bytes", heap.getCommitted(),
                                "heap_max_in_bytes", Math.max(0, heap.getMax()),
                                "heap_allocated_in_bytes", threads.getTotalThreadAllocatedBytes(),
                                "non_heap_used_in_bytes", other.getUsed(),
                                "non_heap_committed_in_bytes", other.getCommitted(),
                                "pools", pools()),
                "threads", Figures.of("count", threads.getThreadCount(), "peak_count", threads.getPeakThreadCount()),
                "gc", JsonObject.of("collectors", collectors()),
                "buffer_pools", bufferPools(),
                "classes",
                        Figures.of(
                                "current_loaded_count", classes.getLoadedClassCount(),
                                "total_loaded_count", classes.getTotalLoadedClassCount(),
                                "total_unloaded_count", classes.getUnloadedClassCount()));
    }

    private static JsonObject pools() {
        return Figures.sum(ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .map(pool -> JsonObject.of(
                        generation(pool.getName()),
                        Figures.of(
                                "used_in_bytes", pool.getUsage().getUsed(),
                                "max_in_bytes", Math.max(0, pool.getUsage().getMax()),
                                "peak_used_in_bytes", pool.getPeakUsage().getUsed(),
                                "peak_max_in_bytes",
                                        Math.max(0, pool.getPeakUsage().getMax())))));
    }

    private static JsonObject collectors() {
        return Figures.sum(ManagementFactory.getGarbageCollectorMXBeans().stream()
                .map(collector -> JsonObject.of(
                        generation(collector.getName()),
                        Figures.of(
                                "collection_count", collector.getCollectionCount(),
                                "collection_time_in_millis", collector.getCollectionTime()))));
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

    private static JsonObject bufferPools() {
        JsonObject.Builder pools = JsonObject.builder();
        for (BufferPoolMXBean pool : ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class)) {
            pools.put(
                    pool.getName(),
                    Figures.of(
                            "count",
                            pool.getCount(),
                            "used_in_bytes",
                            pool.getMemoryUsed(),
                            "total_capacity_in_bytes",
                            pool.getTotalCapacity()));
        }
        return pools.build();
    }

    /** The JVM's arguments are left out, since they may hold passwords. */
    static JsonObject info() {
        RuntimeMXBean runtime = ManagementFactory.getRuntimeMXBean();
        MemoryUsage heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage();
        MemoryUsage other = ManagementFactory.getMemoryMXBean().getNonHeapMemoryUsage();
        return Figures.of(
                "pid", runtime.getPid(),
                "version", System.getProperty("java.version"),
                "vm_name", runtime.getVmName(),
                "vm_version", runtime.getVmVersion(),
                "vm_vendor", runtime.getVmVendor(),
                "bundled_jdk", false,
                "start_time_in_millis", runtime.getStartTime(),
                "mem",
                        Figures.of(
                                "heap_init_in_bytes", Math.max(0, heap.getInit()),
                                "heap_max_in_bytes", Math.max(0, heap.getMax()),
                                "non_heap_init_in_bytes", Math.max(0, other.getInit()),
                                "non_heap_max_in_bytes", Math.max(0, other.getMax())),
                "gc_collectors",
                        ManagementFactory.getGarbageCollectorMXBeans().stream()
                                .map(GarbageCollectorMXBean::getName)
                                .toList(),
                "memory_pools",
                        ManagementFactory.getMemoryPoolMXBeans().stream()
                                .map(MemoryPoolMXBean::getName)
                                .toList());
    }
}
