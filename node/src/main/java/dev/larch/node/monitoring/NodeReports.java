package dev.larch.node.monitoring;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeAnswer;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.ErrorJson;
import dev.larch.common.json.JsonObject;
import dev.larch.node.core.NodeCore;
import dev.larch.node.core.NodeSelection;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** What some nodes answered: a report from each that could be reached, and the failures of the others. */
public record NodeReports<R>(List<Report<R>> reports, List<LarchException> failures) {
    /** The answer of one node. */
    public record Report<R>(ClusterNode node, R value) {}

    /** Asks the nodes that the selectors name, or all for no selector. */
    static <R> NodeReports<R> ask(NodeCore core, List<String> selectors, Call<R> call) {
        Map<String, ClusterNode> nodes = new HashMap<>(core.state().nodes());
        nodes.putIfAbsent(core.nodeId(), core.cluster().localNode());
        List<Report<R>> reports = new ArrayList<>();
        List<LarchException> failures = new ArrayList<>();
        for (NodeAnswer<R> answer :
                core.cluster().nodeCalls().onEach(NodeSelection.resolve(core.cluster(), selectors), call)) {
            ClusterNode node = nodes.get(answer.nodeId());
            if (answer.failure() != null) {
                failures.add(ErrorCode.FAILED_NODE
                        .error("Failed node [" + answer.nodeId() + "]", answer.failure())
                        .with("node_id", answer.nodeId()));
            } else if (node != null) {
                reports.add(new Report<>(node, answer.orThrow()));
            }
        }
        reports.sort(Comparator.comparing(report -> report.node.name()));
        return new NodeReports<>(reports, failures);
    }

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
