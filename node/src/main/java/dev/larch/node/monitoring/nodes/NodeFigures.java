package dev.larch.node.monitoring.nodes;

import dev.larch.node.ingest.IngestStats;
import dev.larch.node.monitoring.indices.HeldCopies;
import dev.larch.node.monitoring.machine.DiskFigures;
import dev.larch.node.monitoring.machine.JvmFigures;
import dev.larch.node.monitoring.machine.OsFigures;
import dev.larch.node.monitoring.machine.ProcessFigures;
import dev.larch.node.scripts.Scripts;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The statistics of one node. A section that takes work to measure is null unless its {@link NodeMetric} was asked
 * for, and the methods that require one are for callers who did ask.
 *
 * @param pendingChanges those in the queue of the master; zero on any other node
 */
public record NodeFigures(
        long atMillis,
        Traffic traffic,
        Scripts.Stats scripts,
        @Nullable HeldCopies copies,
        @Nullable OsFigures os,
        @Nullable ProcessFigures process,
        @Nullable JvmFigures jvm,
        @Nullable DiskFigures disk,
        @Nullable IngestStats ingest,
        @Nullable Integer pendingChanges) {
    public HeldCopies requireCopies() {
        return Objects.requireNonNull(copies);
    }

    public OsFigures requireOs() {
        return Objects.requireNonNull(os);
    }

    public ProcessFigures requireProcess() {
        return Objects.requireNonNull(process);
    }

    public JvmFigures requireJvm() {
        return Objects.requireNonNull(jvm);
    }

    public DiskFigures requireDisk() {
        return Objects.requireNonNull(disk);
    }

    public IngestStats requireIngest() {
        return Objects.requireNonNull(ingest);
    }

    public int requirePendingChanges() {
        return Objects.requireNonNull(pendingChanges);
    }
}
