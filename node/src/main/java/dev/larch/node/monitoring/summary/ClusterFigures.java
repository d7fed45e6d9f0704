package dev.larch.node.monitoring.summary;

import dev.larch.cluster.state.HealthStatus;
import dev.larch.common.error.LarchException;
import java.util.List;

/**
 * The cluster, summed up over the nodes that were asked and answered.
 *
 * @param failures of the nodes that did not answer
 * @param singleNode whether the node that was asked runs alone, without consensus
 */
public record ClusterFigures(
        String clusterUuid,
        long atMillis,
        HealthStatus status,
        ShardSummary shards,
        List<Usage> fieldTypes,
        List<AnalysisUsage> analysis,
        NodeSummary nodes,
        List<LarchException> failures,
        boolean singleNode,
        int pipelines) {}
