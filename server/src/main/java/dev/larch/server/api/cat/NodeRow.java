package dev.larch.server.api.cat;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.common.json.JsonObject;
import dev.larch.node.Node;
import dev.larch.node.monitoring.NodeInformation;
import dev.larch.node.monitoring.NodeMetric;
import dev.larch.node.monitoring.NodeTargets;
import dev.larch.node.monitoring.StatsScope;
import dev.larch.server.rest.Request;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A node with its statistics and description, and the name of the pool, field or attribute that the row is about. */
record NodeRow(ClusterNode node, JsonObject stats, JsonObject info, String subject) {
    private static final int SHORT_ID = 4;

    NodeRow about(String other) {
        return new NodeRow(node, stats, info, other);
    }

    /** Asks the nodes that the selectors name for some sections of their statistics. */
    static List<NodeRow> fetch(Node node, List<String> selectors, StatsScope scope, NodeMetric... metrics) {
        Set<NodeInformation.Part> parts = Set.of(
                NodeInformation.Part.PROCESS,
                NodeInformation.Part.JVM,
                NodeInformation.Part.HTTP,
                NodeInformation.Part.THREAD_POOL);
        Map<String, JsonObject> infos = new HashMap<>();
        node.monitoring()
                .nodeInformation()
                .of(NodeTargets.of(selectors), parts, true)
                .reports()
                .forEach(report -> infos.put(report.node().id(), report.value()));
        return node.monitoring().nodeStatistics().of(NodeTargets.of(selectors), scope, metrics).reports().stream()
                .map(report -> new NodeRow(
                        report.node(),
                        report.value(),
                        infos.getOrDefault(report.node().id(), JsonObject.EMPTY),
                        ""))
                .toList();
    }

    static Function<NodeRow, @Nullable Object> stat(String path) {
        return row -> Cells.figure(row.stats, path);
    }

    static Function<NodeRow, @Nullable Object> described(String path) {
        return row -> Cells.figure(row.info, path);
    }

    static String port(ClusterNode node) {
        return node.transportAddress().substring(node.transportAddress().lastIndexOf(':') + 1);
    }

    static String id(NodeRow row, Request request) {
        return request.bool("full_id", false) ? row.node.id() : row.node.id().substring(0, SHORT_ID);
    }
}
