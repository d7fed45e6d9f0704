package dev.larch.node.monitoring.machine;

import java.util.List;
import java.util.Map;

/** The state of a JVM. Pools and collectors go by their generation: {@code young}, {@code survivor} or {@code old}. */
public record JvmFigures(
        long uptimeMillis,
        Memory heap,
        long allocatedBytes,
        Memory nonHeap,
        Map<String, HeapPool> pools,
        int threads,
        int peakThreads,
        Map<String, Collector> collectors,
        List<BufferPool> bufferPools,
        Classes classes) {
    /** A limit that is not set is zero, here and in a pool. */
    public record Memory(long usedBytes, long committedBytes, long maxBytes) {
        public int usedPercent() {
            return Percent.of(usedBytes, maxBytes);
        }
    }

    /** A part of the heap. */
    public record HeapPool(long usedBytes, long maxBytes, long peakUsedBytes, long peakMaxBytes) {
        HeapPool plus(HeapPool other) {
            return new HeapPool(
                    usedBytes + other.usedBytes,
                    maxBytes + other.maxBytes,
                    peakUsedBytes + other.peakUsedBytes,
                    peakMaxBytes + other.peakMaxBytes);
        }
    }

    /** The garbage collections so far. */
    public record Collector(long collections, long millis) {
        Collector plus(Collector other) {
            return new Collector(collections + other.collections, millis + other.millis);
        }
    }

    /** Direct or mapped buffers. */
    public record BufferPool(String name, long count, long usedBytes, long capacityBytes) {}

    /** The classes that are loaded now, and all that have been loaded and unloaded. */
    public record Classes(int current, long loaded, long unloaded) {}
}
