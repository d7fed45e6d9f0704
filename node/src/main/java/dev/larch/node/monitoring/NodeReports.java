package dev.larch.node.monitoring;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.ErrorJson;
import dev.larch.common.json.JsonObject;
import java.util.List;
import java.util.TreeSet;

/** What some nodes answered: a report from each that could be reached, and the failures of the others. */
public record NodeReports<R>(List<Report<R>> reports, List<LarchException> failures) {
    /** The answer of one node. */
    public record Report<R>(ClusterNode node, R value) {}

    /** The members that open a reply about nodes. */
    JsonObject header(String clusterName) {
        JsonObject tally = Figures.of(
                "total",
                reports.size() + failures.size(),
                "successful",
                reports.size(),
                "failed",
                failures.size(),
                "failures",
                failures.isEmpty()
                        ? null
                        : failures.stream().map(ErrorJson::describe).toList());
        return Figures.of("_nodes", tally, "cluster_name", clusterName);
    }

    /** A reply with each node's report under its id. */
    public static JsonObject toJson(NodeReports<JsonObject> answers, String clusterName) {
        JsonObject.Builder nodes = JsonObject.builder();
        for (Report<JsonObject> report : answers.reports) {
            ClusterNode node = report.node;
            JsonObject identity = Figures.of(
                    "name", node.name(),
                    "transport_address", node.transportAddress(),
                    "host", node.host(),
                    "ip", node.host(),
                    "roles", new TreeSet<>(node.roles()),
                    "attributes", node.attributes().isEmpty() ? null : node.attributes());
            nodes.put(node.id(), identity.deepMerge(report.value));
        }
        return answers.header(clusterName).with("nodes", nodes.build());
    }
}
