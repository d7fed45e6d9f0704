package dev.larch.server.api.cat;

import dev.larch.node.monitoring.figures.Breakdown;
import dev.larch.node.monitoring.figures.StatsScope;
import dev.larch.node.monitoring.nodes.NodeDescription;
import dev.larch.node.monitoring.nodes.NodeInformation;
import dev.larch.node.monitoring.nodes.NodeMetric;
import dev.larch.node.monitoring.nodes.NodeStatistics;
import dev.larch.node.monitoring.nodes.NodeTargets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Asks nodes for what their rows show. */
record NodeRows(NodeStatistics statistics, NodeInformation information) {
    /** A row for each node that the selectors name, with some sections of its statistics. */
    List<NodeRow> fetch(List<String> selectors, StatsScope scope, NodeMetric... metrics) {
        NodeTargets targets = NodeTargets.of(selectors);
        Map<String, NodeDescription> infos = new HashMap<>();
        information
                .of(targets, Set.of(NodeInformation.Part.JVM))
                .reports()
                .forEach(report -> infos.put(report.node().id(), report.value()));
        return statistics.of(targets, Set.of(metrics), scope, Breakdown.NONE).reports().stream()
                .map(report -> new NodeRow(
                        report.node(), report.value(), infos.get(report.node().id()), ""))
                .toList();
    }
}
