package dev.larch.node.monitoring.indices;

import dev.larch.node.monitoring.figures.ShardFigures;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The statistics of one copy.
 *
 * @param details null unless asked for, and until the copy's first commit
 */
public record CopyFigures(ShardFigures figures, @Nullable Details details) {
    /** What is said of a single copy, and cannot be added up. */
    public record Details(Commit commit, long maxSeqNo, String dataFolder) {}

    /** The last Lucene commit. */
    public record Commit(byte[] id, long generation, Map<String, String> userData, int documents) {}
}
