package dev.larch.server.api.monitoring.replies;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonWritable;
import dev.larch.common.text.Scalars;
import dev.larch.node.monitoring.summary.AnalysisUsage;
import dev.larch.node.monitoring.summary.ClusterFigures;
import dev.larch.node.monitoring.summary.ClusterStatistics;
import dev.larch.node.monitoring.summary.NodeSummary;
import dev.larch.node.monitoring.summary.ShardSummary;
import dev.larch.node.monitoring.summary.Spread;
import dev.larch.node.monitoring.summary.Usage;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The reply of {@code _cluster/stats}. */
public final class ClusterStatsReply {
    private static final List<String> ROLES = List.of("data", "ingest", "master", "remote_cluster_client");

    private final StatsWriter out;

    private ClusterStatsReply(StatsWriter out) {
        this.out = out;
    }

    public static JsonWritable of(ClusterFigures cluster, String clusterName) {
        return StatsWriter.object(out -> {
            NodesEnvelope.header(out, cluster.nodes().nodes().size(), cluster.failures(), clusterName)
                    .put("cluster_uuid", cluster.clusterUuid())
                    .count("timestamp", cluster.atMillis())
                    .put("status", Scalars.nameOf(cluster.status()));
            ClusterStatsReply reply = new ClusterStatsReply(out);
            reply.indices(cluster);
            reply.nodes(cluster);
        });
    }

    private void indices(ClusterFigures cluster) {
        ShardSummary shards = cluster.shards();
        out.begin("indices").count("count", shards.indices()).begin("shards");
        if (shards.copies().total() > 0) {
            copies(shards);
        }
        out.end();
        new ShardSections(out, ClusterStatistics.scope()).write(shards.figures(), shards.documents());
        out.begin("mappings")
                .objects("field_types", cluster.fieldTypes(), this::usage)
                .end();
        out.begin("analysis");
        for (AnalysisUsage usage : cluster.analysis()) {
            String kind = Scalars.nameOf(usage.kind());
            out.objects(kind + "_types", usage.types(), this::usage)
                    .objects("built_in_" + kind + "s", usage.builtIn(), this::usage);
        }
        out.end().end();
    }

    private void copies(ShardSummary shards) {
        out.count("total", shards.copies().total())
                .count("primaries", shards.copies().primaries())
                .put("replication", shards.copies().replication())
                .begin("index");
        spreadOfCounts("shards", shards.copiesByIndex());
        spreadOfCounts("primaries", shards.primariesByIndex());
        Spread replication = shards.replicationByIndex();
        out.begin("replication")
                .put("min", replication.min())
                .put("max", replication.max())
                .put("avg", replication.mean())
                .end();
        out.end();
    }

    private void spreadOfCounts(String name, Spread spread) {
        out.begin(name)
                .count("min", (long) spread.min())
                .count("max", (long) spread.max())
                .put("avg", spread.mean())
                .end();
    }

    private void usage(Usage usage) {
        out.put("name", usage.name()).count("count", usage.count()).count("index_count", usage.indexCount());
    }

    private void nodes(ClusterFigures cluster) {
        NodeSummary nodes = cluster.nodes();
        int count = nodes.nodes().size();
        out.begin("nodes");
        roles(nodes.nodes());
        out.put("versions", nodes.apiVersions());
        os(nodes);
        out.begin("process").begin("cpu").count("percent", nodes.cpuPercent()).end();
        spreadOfCounts("open_file_descriptors", nodes.openFiles());
        out.end();
        jvms(nodes.jvms());
        out.begin("fs");
        if (nodes.disk() != null) {
            new MachineSections(out).space(nodes.disk());
        }
        out.end().put("plugins", List.of());
        JsonObject netty = JsonObject.of("netty4", count);
        out.begin("network_types")
                .put("transport_types", netty)
                .put("http_types", netty)
                .end();
        out.put("discovery_types", JsonObject.of(cluster.singleNode() ? "single-node" : "raft", count));
        out.objects(
                "packaging_types",
                List.of(NodeInfoReply.BUILD_TYPE),
                type -> out.put("flavor", NodeInfoReply.BUILD_FLAVOR)
                        .put("type", type)
                        .count("count", count));
        out.begin("ingest").count("number_of_pipelines", cluster.pipelines()).end();
        out.end();
    }

    private void roles(List<ClusterNode> nodes) {
        out.begin("count")
                .count("total", nodes.size())
                .count(
                        "coordinating_only",
                        nodes.stream().filter(node -> node.roles().isEmpty()).count());
        for (String role : ROLES) {
            out.count(
                    role,
                    nodes.stream().filter(node -> node.roles().contains(role)).count());
        }
        out.end();
    }

    private void os(NodeSummary nodes) {
        out.begin("os")
                .count("available_processors", nodes.processors())
                .count("allocated_processors", nodes.processors());
        counted("names", nodes.osNames(), name -> out.put("name", name));
        counted("pretty_names", nodes.prettyOsNames(), name -> out.put("pretty_name", name));
        new MachineSections(out).memory(nodes.memory());
        out.end();
    }

    private void jvms(NodeSummary.Jvms jvms) {
        out.begin("jvm").millis("max_uptime", jvms.maxUptimeMillis());
        counted("versions", jvms.releases(), release -> NodeInfoReply.release(out, release));
        out.begin("mem")
                .bytes("heap_used", jvms.heapUsedBytes())
                .bytes("heap_max", jvms.heapMaxBytes())
                .end();
        out.count("threads", jvms.threads()).end();
    }

    private <V> void counted(String name, Map<V, Integer> counts, Consumer<V> members) {
        out.objects(name, counts.entrySet(), entry -> {
            members.accept(entry.getKey());
            out.count("count", entry.getValue());
        });
    }
}
