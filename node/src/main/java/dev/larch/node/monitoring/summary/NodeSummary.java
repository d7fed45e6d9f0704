package dev.larch.node.monitoring.summary;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.node.monitoring.machine.DiskFigures;
import dev.larch.node.monitoring.machine.JvmDescription;
import dev.larch.node.monitoring.machine.JvmFigures;
import dev.larch.node.monitoring.machine.OsFigures;
import dev.larch.node.monitoring.machine.ProcessFigures;
import dev.larch.node.monitoring.nodes.NodeDescription;
import dev.larch.node.monitoring.nodes.NodeFigures;
import dev.larch.node.monitoring.nodes.NodeReports;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Some nodes, summed up. Each map tells how many nodes have each value.
 *
 * @param memory of their machines, each counted once, as is its disk
 * @param disk null if no node answered
 */
public record NodeSummary(
        List<ClusterNode> nodes,
        List<String> apiVersions,
        long processors,
        Map<String, Integer> osNames,
        Map<String, Integer> prettyOsNames,
        OsFigures.Memory memory,
        long cpuPercent,
        Spread openFiles,
        Jvms jvms,
        DiskFigures.@Nullable Space disk) {
    /** The nodes' JVMs. */
    public record Jvms(
            long maxUptimeMillis,
            Map<JvmDescription.Release, Integer> releases,
            long heapUsedBytes,
            long heapMaxBytes,
            long threads) {}

    static NodeSummary of(List<NodeReports.Report<NodeFigures>> measured, List<NodeDescription> described) {
        // Nodes on one machine share its memory and, as a rule, its disk.
        Map<String, NodeFigures> hosts = new LinkedHashMap<>();
        measured.forEach(report -> hosts.putIfAbsent(report.node().host(), report.value()));
        List<ProcessFigures> processes =
                measured.stream().map(report -> report.value().requireProcess()).toList();
        List<JvmFigures> jvms =
                measured.stream().map(report -> report.value().requireJvm()).toList();
        return new NodeSummary(
                measured.stream().map(NodeReports.Report::node).toList(),
                described.stream().map(NodeDescription::apiVersion).distinct().toList(),
                described.stream()
                        .mapToLong(node -> node.requireOs().processors())
                        .sum(),
                counted(described, node -> node.requireOs().name()),
                counted(described, node -> node.requireOs().prettyName()),
                hosts.values().stream()
                        .map(host -> host.requireOs().memory())
                        .reduce(OsFigures.Memory.ZERO, OsFigures.Memory::plus),
                processes.stream().mapToLong(ProcessFigures::cpuPercent).sum(),
                Spread.of(processes.stream().mapToDouble(process -> (double) process.openFiles())),
                new Jvms(
                        jvms.stream().mapToLong(JvmFigures::uptimeMillis).max().orElse(0),
                        counted(described, node -> node.requireJvm().release()),
                        jvms.stream().mapToLong(jvm -> jvm.heap().usedBytes()).sum(),
                        jvms.stream().mapToLong(jvm -> jvm.heap().maxBytes()).sum(),
                        jvms.stream().mapToLong(JvmFigures::threads).sum()),
                hosts.values().stream()
                        .map(host -> host.requireDisk().space())
                        .reduce(DiskFigures.Space::plus)
                        .orElse(null));
    }

    private static <V> Map<V, Integer> counted(List<NodeDescription> nodes, Function<NodeDescription, V> property) {
        Map<V, Integer> counts = new LinkedHashMap<>();
        nodes.forEach(node -> counts.merge(property.apply(node), 1, Integer::sum));
        return counts;
    }
}
