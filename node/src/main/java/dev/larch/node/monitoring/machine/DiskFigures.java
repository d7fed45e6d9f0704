package dev.larch.node.monitoring.machine;

import org.jspecify.annotations.Nullable;

/**
 * The file system that holds a data folder.
 *
 * @param activity null except on Linux
 */
public record DiskFigures(
        String path,
        String mount,
        String type,
        Space space,
        @Nullable Activity activity) {
    /** Some of what is free may be reserved, and so not available. */
    public record Space(long totalBytes, long freeBytes, long availableBytes) {
        public Space plus(Space other) {
            return new Space(
                    totalBytes + other.totalBytes, freeBytes + other.freeBytes, availableBytes + other.availableBytes);
        }

        public long usedBytes() {
            return totalBytes - availableBytes;
        }

        public double usedPercent() {
            return 100.0 * (double) usedBytes() / (double) Math.max(1, totalBytes);
        }
    }

    /** What a device has done since the machine started. */
    public record Activity(
            String device, long reads, long writes, long readKilobytes, long writtenKilobytes, long busyMillis) {}
}
