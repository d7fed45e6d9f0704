package dev.larch.node.admin;

import dev.larch.cluster.state.ClusterHealth;
import dev.larch.cluster.state.HealthStatus;
import dev.larch.cluster.state.IndexMetadata;
import java.time.Duration;
import java.util.List;

/**
 * The health of the cluster, or of some of its indices, at one moment.
 *
 * @param status red also without a master, or while an index that was named is missing
 * @param timedOut whether the conditions were still unmet
 * @param longestWait of the changes that the master has not finished
 * @param indices those that the caller may see; none unless that much detail was asked for
 */
public record HealthReport(
        HealthStatus status,
        boolean timedOut,
        int nodes,
        int dataNodes,
        ClusterHealth shards,
        int pendingChanges,
        Duration longestWait,
        List<OfIndex> indices) {
    /** @param shards by number; none unless that much detail was asked for */
    public record OfIndex(IndexMetadata index, ClusterHealth health, List<ClusterHealth> shards) {}
}
