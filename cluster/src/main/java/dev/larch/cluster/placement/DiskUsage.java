package dev.larch.cluster.placement;

/** The size and the free space of the disk that holds a node's data. */
public record DiskUsage(long totalBytes, long freeBytes) {
    public double freePercent() {
        return totalBytes == 0 ? 100 : 100.0 * freeBytes / totalBytes;
    }
}
