package dev.larch.common.concurrent;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads this JVM's heap. The management classes are slow to load, so they wait until the heap first looks full. */
final class JvmHeap implements LiveHeap.Readings {
    private final Runtime runtime = Runtime.getRuntime();

    private static final class Beans {
        static final List<MemoryPoolMXBean> POOLS = ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .toList();
        static final List<GarbageCollectorMXBean> COLLECTORS =
                List.copyOf(ManagementFactory.getGarbageCollectorMXBeans());
    }

    @Override
    public long withGarbage() {
        return runtime.totalMemory() - runtime.freeMemory();
    }

    /** The pools without a usage threshold are the young ones, which are mostly garbage between collections. */
    @Override
    public long survivors() {
        long bytes = 0;
        for (MemoryPoolMXBean pool : Beans.POOLS) {
            bytes += usedOf(pool, pool.isUsageThresholdSupported() ? pool.getUsage() : pool.getCollectionUsage());
        }
        return bytes;
    }

    /** Where the JVM ignores the request, this goes by what each pool held after it was last collected. */
    @Override
    public long collect() {
        long collectionsBefore = collections();
        System.gc();
        if (collections() > collectionsBefore) {
            return survivors();
        }
        return Beans.POOLS.stream()
                .mapToLong(pool -> usedOf(pool, pool.getCollectionUsage()))
                .sum();
    }

    private static long usedOf(MemoryPoolMXBean pool, @Nullable MemoryUsage usage) {
        return (usage == null ? pool.getUsage() : usage).getUsed();
    }

    private static long collections() {
        return Beans.COLLECTORS.stream()
                .mapToLong(GarbageCollectorMXBean::getCollectionCount)
                .sum();
    }
}
