package dev.larch.node.monitoring;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.json.JsonObject;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.admin.Outages;
import dev.larch.node.core.NodeCore;
import dev.larch.node.indices.Indices;
import dev.larch.node.ingest.Ingest;
import dev.larch.node.persistent.JobLedger;
import dev.larch.node.scripts.Scripts;
import dev.larch.node.search.Searches;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Measures and describes the nodes, indices and shards of the cluster. It does no work until it is asked. */
public final class Monitoring {
    private final NodeCore core;
    private final Indices indices;
    private final IndexStatistics indexStatistics;
    private final ShardOrigins origins;
    private final NodeStatistics nodeStatistics;
    private final NodeInformation nodeInformation;
    private final Outages outages;
    private final RequestMeter requests = new RequestMeter();

    public Monitoring(
            NodeCore core,
            Indices indices,
            Searches searches,
            Scripts scripts,
            Ingest ingest,
            Outages outages,
            JobLedger jobs) {
        ShardProbe probe = new ShardProbe(core, searches.shards());
        this.core = core;
        this.indices = indices;
        this.indexStatistics = new IndexStatistics(core, indices, probe);
        this.origins = new ShardOrigins(core, indices);
        this.nodeStatistics = new NodeStatistics(core, probe, scripts, ingest);
        this.nodeInformation = new NodeInformation(core);
        this.outages = outages;
        core.cluster()
                .nodeCalls()
                .register(NodeCounters.Read.class, Pool.VIRTUAL, call -> call.from(core, requests, jobs));
        core.cluster()
                .nodeCalls()
                .register(
                        HotThreads.class,
                        Pool.VIRTUAL,
                        call -> call.report(core.clock().millis()));
    }

    public IndexStatistics indexStatistics() {
        return indexStatistics;
    }

    public RequestMeter requests() {
        return requests;
    }

    public ShardOrigins origins() {
        return origins;
    }

    public NodeStatistics nodeStatistics() {
        return nodeStatistics;
    }

    public NodeInformation nodeInformation() {
        return nodeInformation;
    }

    public JsonObject clusterStatistics(NodeTargets targets) {
        return new ClusterStatistics(core, indices, nodeStatistics, nodeInformation).of(targets);
    }

    public String hotThreads(NodeTargets targets, HotThreads options) {
        NodeReports<String> answers = targets.ask(core, options);
        StringBuilder text = new StringBuilder();
        for (NodeReports.Report<String> report : answers.reports()) {
            ClusterNode node = report.node();
            text.append("::: {")
                    .append(String.join(
                            "}{", node.name(), node.id(), node.ephemeralId(), node.host(), node.transportAddress()));
            text.append("}\n").append(report.value().indent(3)).append('\n');
        }
        answers.failures()
                .forEach(failure -> text.append("::: ").append(failure.reason()).append('\n'));
        return text.toString();
    }

    /** The metrics of some nodes, and of the cluster as this node sees it; with {@code byIndex}, also of each index. */
    public String prometheusMetrics(NodeTargets targets, boolean byIndex) {
        Set<NodeMetric> sections = EnumSet.complementOf(EnumSet.of(NodeMetric.DISCOVERY));
        NodeReports<JsonObject> nodes = nodeStatistics.of(
                targets,
                Set.copyOf(sections),
                StatsScope.ALL,
                byIndex ? IndexStatistics.Level.INDICES : IndexStatistics.Level.CLUSTER);
        return PrometheusMetrics.of(
                core.state(),
                core.cluster().service().masterId() != null,
                nodes,
                targets.ask(core, new NodeCounters.Read(byIndex)),
                byIndex);
    }

    public JsonObject diagnose() {
        Outages.Survey survey = outages.survey();
        ClusterState state = survey.state();
        List<IndexMetadata> visible = state.indices().values().stream()
                .filter(index -> indices.guard().permits(index.name(), IndexAccess.MONITOR))
                .sorted(Comparator.comparing(IndexMetadata::name))
                .toList();
        return Diagnosis.of(survey, core.cluster().service().placementInputs(), visible);
    }
}
