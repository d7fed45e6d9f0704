package dev.larch.node.monitoring.machine;

import java.util.Map;

/**
 * The state of a machine.
 *
 * @param cpuPercent minus one while it is not known
 * @param loadByMinutes the load averages over 1, 5 and 15 minutes, as far as the system has them
 */
public record OsFigures(int cpuPercent, Map<Integer, Double> loadByMinutes, Memory memory, Memory swap) {
    /** Main memory or swap space. */
    public record Memory(long totalBytes, long freeBytes) {
        public static final Memory ZERO = new Memory(0, 0);

        public Memory plus(Memory other) {
            return new Memory(totalBytes + other.totalBytes, freeBytes + other.freeBytes);
        }

        public long usedBytes() {
            return totalBytes - freeBytes;
        }

        public int freePercent() {
            return Percent.of(freeBytes, totalBytes);
        }

        public int usedPercent() {
            return Percent.of(usedBytes(), totalBytes);
        }
    }
}
