package dev.larch.node.monitoring.summary;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterHealth;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.index.mapping.Mapping;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.node.indices.Indices;
import dev.larch.node.ingest.Ingest;
import dev.larch.node.monitoring.figures.Breakdown;
import dev.larch.node.monitoring.figures.IndexMetric;
import dev.larch.node.monitoring.figures.StatsScope;
import dev.larch.node.monitoring.indices.HeldCopies;
import dev.larch.node.monitoring.nodes.NodeDescription;
import dev.larch.node.monitoring.nodes.NodeFigures;
import dev.larch.node.monitoring.nodes.NodeInformation;
import dev.larch.node.monitoring.nodes.NodeMetric;
import dev.larch.node.monitoring.nodes.NodeReports;
import dev.larch.node.monitoring.nodes.NodeStatistics;
import dev.larch.node.monitoring.nodes.NodeTargets;
import java.time.Clock;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Sums up the indices and nodes of the cluster. */
public final class ClusterStatistics {
    private final ClusterService service;
    private final Indices indices;
    private final Ingest ingest;
    private final NodeStatistics statistics;
    private final NodeInformation information;
    private final Clock clock;
    private final boolean singleNode;

    public ClusterStatistics(
            ClusterService service,
            Indices indices,
            Ingest ingest,
            NodeStatistics statistics,
            NodeInformation information,
            Clock clock,
            boolean singleNode) {
        this.service = service;
        this.indices = indices;
        this.ingest = ingest;
        this.statistics = statistics;
        this.information = information;
        this.clock = clock;
        this.singleNode = singleNode;
    }

    /** The sections of the shards' statistics that are measured. */
    public static StatsScope scope() {
        return StatsScope.of(
                IndexMetric.DOCS,
                IndexMetric.STORE,
                IndexMetric.FIELDDATA,
                IndexMetric.QUERY_CACHE,
                IndexMetric.COMPLETION,
                IndexMetric.SEGMENTS);
    }

    public ClusterFigures of(NodeTargets targets) {
        ClusterState state = service.state();
        NodeReports<NodeFigures> measured = statistics.of(
                targets,
                Set.of(NodeMetric.INDICES, NodeMetric.OS, NodeMetric.PROCESS, NodeMetric.JVM, NodeMetric.FS),
                scope(),
                Breakdown.SHARDS);
        NodeReports<NodeDescription> described =
                information.of(targets, Set.of(NodeInformation.Part.OS, NodeInformation.Part.JVM));
        List<HeldCopies.Copy> copies = measured.values().stream()
                .flatMap(node -> node.requireCopies().copies().stream())
                .toList();
        return new ClusterFigures(
                state.clusterUuid(),
                clock.millis(),
                ClusterHealth.of(state).status(),
                ShardSummary.of(copies),
                Usage.count(state.indices().values().stream().map(this::fieldTypes)),
                AnalysisUsage.of(state.indices().values()),
                NodeSummary.of(measured.reports(), described.values()),
                measured.failures(),
                singleNode,
                ingest.definitions(List.of()).size());
    }

    private Stream<String> fieldTypes(IndexMetadata index) {
        Mapping mapping = indices.schemaOf(index).mapping();
        return mapping.fields().stream()
                .filter(field -> !mapping.isMetaField(field.name()))
                .map(FieldType::typeName);
    }
}
