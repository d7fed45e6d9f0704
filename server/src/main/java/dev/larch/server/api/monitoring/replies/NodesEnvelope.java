package dev.larch.server.api.monitoring.replies;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.ErrorJson;
import dev.larch.common.json.JsonWritable;
import dev.larch.node.monitoring.nodes.NodeReports;
import java.util.List;
import java.util.function.BiConsumer;

/** What all replies about nodes have around their content. */
final class NodesEnvelope {
    private NodesEnvelope() {}

    /** A reply with each node's report under its id. */
    static <R> JsonWritable of(
            NodeReports<R> answers, String clusterName, BiConsumer<StatsWriter, NodeReports.Report<R>> members) {
        return StatsWriter.object(out -> {
            header(out, answers.reports().size(), answers.failures(), clusterName)
                    .begin("nodes");
            for (NodeReports.Report<R> report : answers.reports()) {
                ClusterNode node = report.node();
                out.begin(node.id())
                        .put("name", node.name())
                        .put("transport_address", node.transportAddress())
                        .put("host", node.host())
                        .put("ip", node.host())
                        .put("roles", node.roles())
                        .putIfPresent("attributes", node.attributes().isEmpty() ? null : node.attributes());
                members.accept(out, report);
                out.end();
            }
            out.end();
        });
    }

    static StatsWriter header(StatsWriter out, int successful, List<LarchException> failures, String clusterName) {
        return out.begin("_nodes")
                .count("total", (long) successful + failures.size())
                .count("successful", successful)
                .count("failed", failures.size())
                .putIfPresent(
                        "failures",
                        failures.isEmpty()
                                ? null
                                : failures.stream().map(ErrorJson::describe).toList())
                .end()
                .put("cluster_name", clusterName);
    }
}
