package dev.larch.node.monitoring.machine;

import java.util.List;

/** What does not change about a JVM. Its arguments are left out, since they may hold passwords. */
public record JvmDescription(
        long pid,
        Release release,
        long startMillis,
        Limits heap,
        Limits nonHeap,
        List<String> collectors,
        List<String> memoryPools) {
    /** Which Java it is. */
    public record Release(String version, String vmName, String vmVersion, String vmVendor) {}

    /** One that is not set is zero. */
    public record Limits(long initialBytes, long maxBytes) {}
}
