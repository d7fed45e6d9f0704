package dev.larch.node.monitoring.machine;

/** The state of a node's process. What the system does not tell is minus one. */
public record ProcessFigures(long openFiles, long maxFiles, int cpuPercent, long cpuMillis, long virtualBytes) {
    public int openFilesPercent() {
        return Percent.of(openFiles, maxFiles);
    }
}
