package dev.larch.server.api.monitoring.prometheus;

import dev.larch.cluster.state.ClusterHealth;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.HealthStatus;
import dev.larch.common.text.Scalars;
import dev.larch.node.monitoring.diagnosis.Witness;
import dev.larch.node.monitoring.nodes.NodeCounters;
import dev.larch.node.monitoring.nodes.NodeFigures;
import dev.larch.node.monitoring.nodes.NodeReports;
import dev.larch.node.persistent.PersistentTask;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The statistics of nodes as metrics for Prometheus, in base units. */
public final class PrometheusMetrics {
    private final PrometheusText text = new PrometheusText();

    private PrometheusMetrics() {}

    /** The cluster is as the node that was asked sees it. With {@code byIndex}, shards have metrics too. */
    public static String of(
            ClusterState state,
            boolean hasMaster,
            NodeReports<NodeFigures> nodes,
            NodeReports<NodeCounters> counters,
            boolean byIndex) {
        PrometheusMetrics metrics = new PrometheusMetrics();
        metrics.addCluster(state, hasMaster);
        new StatisticsMetrics(metrics.text, nodes.reports()).add();
        for (NodeReports.Report<NodeCounters> report : counters.reports()) {
            String node = report.node().name();
            new CounterMetrics(metrics.text, node).add(report.value());
            new ReplicationMetrics(metrics.text, state, node).add(report.value().groups(), byIndex);
        }
        return metrics.text.toString();
    }

    private void addCluster(ClusterState state, boolean hasMaster) {
        ClusterHealth health = ClusterHealth.of(state);
        HealthStatus shown = hasMaster ? health.status() : HealthStatus.RED;
        for (HealthStatus status : HealthStatus.values()) {
            text.add(
                    "cluster_status",
                    "1 for the health that the cluster has.",
                    status == shown ? 1 : 0,
                    "color",
                    Scalars.nameOf(status));
        }
        text.add("cluster_has_master", "1 if this node knows a master.", hasMaster ? 1 : 0);
        text.add("cluster_nodes", "Nodes in the cluster.", state.nodes().size());
        text.add("cluster_indices", "Indices in the cluster.", state.indices().size());
        String shards = "Shard copies by their state.";
        text.add("cluster_shards", shards, health.active(), "state", "active");
        text.add("cluster_shards", shards, health.relocating(), "state", "relocating");
        text.add("cluster_shards", shards, health.initializing(), "state", "initializing");
        text.add("cluster_shards", shards, health.unassigned(), "state", "unassigned");
        text.add(
                "cluster_witnesses",
                "Voters of shards that keep only the log.",
                Witness.of(state, state.indices().keySet()).size());
        Map<String, Long> jobs = PersistentTask.all(state).values().stream()
                .collect(Collectors.groupingBy(PrometheusMetrics::stateOf, Collectors.counting()));
        for (String jobState : List.of("running", "paused", "unassigned")) {
            text.add(
                    "cluster_jobs",
                    "Persistent tasks by their state.",
                    jobs.getOrDefault(jobState, 0L),
                    "state",
                    jobState);
        }
    }

    private static String stateOf(PersistentTask task) {
        if (task.assignment().node() == null) {
            return "unassigned";
        }
        return task.control().paused() ? "paused" : "running";
    }
}
