package dev.larch.server.api.monitoring.replies;

import dev.larch.cluster.reads.NodeRank;
import dev.larch.cluster.transport.TransportStats;
import dev.larch.common.concurrent.PoolStats;
import dev.larch.common.json.JsonWritable;
import dev.larch.common.text.Scalars;
import dev.larch.node.ingest.IngestStats;
import dev.larch.node.ingest.pipeline.IngestCounters;
import dev.larch.node.monitoring.figures.Breakdown;
import dev.larch.node.monitoring.figures.StatsScope;
import dev.larch.node.monitoring.indices.HeldCopies;
import dev.larch.node.monitoring.nodes.NodeFigures;
import dev.larch.node.monitoring.nodes.NodeMetric;
import dev.larch.node.monitoring.nodes.NodeReports;
import dev.larch.node.monitoring.nodes.Traffic;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The reply of {@code _nodes/stats}. */
public final class NodeStatsReply {
    private static final double NANOS_PER_MILLISECOND = 1e6;

    private final StatsWriter out;
    private final NodeFigures figures;
    private final MachineSections machine;

    private NodeStatsReply(StatsWriter out, NodeFigures figures) {
        this.out = out;
        this.figures = figures;
        this.machine = new MachineSections(out);
    }

    public static JsonWritable of(
            NodeReports<NodeFigures> reports,
            String clusterName,
            Set<NodeMetric> metrics,
            StatsScope scope,
            Breakdown breakdown) {
        return NodesEnvelope.of(reports, clusterName, (out, report) -> {
            NodeStatsReply node = new NodeStatsReply(out, report.value());
            node.timestamp();
            for (NodeMetric metric : NodeMetric.values()) {
                if (metrics.contains(metric)) {
                    out.begin(metric == NodeMetric.BREAKER ? "breakers" : Scalars.nameOf(metric));
                    node.section(metric, scope, breakdown);
                    out.end();
                }
            }
        });
    }

    private MachineSections timestamp() {
        out.count("timestamp", figures.atMillis());
        return machine;
    }

    private void section(NodeMetric metric, StatsScope scope, Breakdown breakdown) {
        Traffic traffic = figures.traffic();
        switch (metric) {
            case INDICES -> indices(figures.requireCopies(), new ShardSections(out, scope), breakdown);
            case OS -> timestamp().os(figures.requireOs());
            case PROCESS -> timestamp().process(figures.requireProcess());
            case JVM -> timestamp().jvm(figures.requireJvm());
            case THREAD_POOL -> traffic.pools().values().forEach(this::pool);
            case FS -> timestamp().disk(figures.requireDisk());
            case TRANSPORT -> transport(traffic.transport());
            case HTTP ->
                out.count("current_open", traffic.openHttpConnections())
                        .count("total_opened", traffic.totalHttpConnections());
            case BREAKER -> traffic.breakers().forEach(this::breaker);
            case SCRIPT -> scripts(out);
            case SCRIPT_CACHE -> scripts(out.begin("sum")).end();
            case DISCOVERY -> discovery(figures.requirePendingChanges());
            case INGEST -> ingest(figures.requireIngest());
            case ADAPTIVE_SELECTION -> traffic.ranks().forEach(this::rank);
            case INDEXING_PRESSURE -> pressure(traffic.bodies());
        }
    }

    private void indices(HeldCopies held, ShardSections sections, Breakdown breakdown) {
        sections.write(held.total());
        if (breakdown == Breakdown.INDICES) {
            out.byName("indices", held.byIndex(), sections::write);
        } else if (breakdown == Breakdown.SHARDS) {
            Map<String, List<HeldCopies.Copy>> byIndex = held.copies().stream()
                    .collect(
                            Collectors.groupingBy(copy -> copy.shard().indexName(), TreeMap::new, Collectors.toList()));
            out.begin("shards");
            byIndex.forEach((index, copies) -> out.objects(index, copies, copy -> {
                out.begin(String.valueOf(copy.shard().number()));
                sections.write(copy.place(), copy.figures());
                out.end();
            }));
            out.end();
        }
    }

    private void pool(PoolStats pool) {
        out.begin(pool.name())
                .count("threads", pool.threads())
                .count("queue", pool.queue())
                .count("active", pool.active())
                .count("rejected", pool.rejected())
                .count("largest", pool.largest())
                .count("completed", pool.completed())
                .end();
    }

    /** The rank is the time in milliseconds that a further read is expected to take. */
    private void rank(NodeRank rank) {
        out.begin(rank.nodeId())
                .count("outgoing_searches", rank.running())
                .count("avg_response_time_ns", rank.averageNanos())
                .put("rank", String.format(Locale.ROOT, "%.1f", rank.expectedNanos() / NANOS_PER_MILLISECOND))
                .end();
    }

    private void transport(TransportStats stats) {
        out.count("server_open", stats.openInbound())
                .count("total_outbound_connections", stats.outboundOpened())
                .count("rx_count", stats.received())
                .bytes("rx_size", stats.receivedBytes())
                .count("tx_count", stats.sent())
                .bytes("tx_size", stats.sentBytes());
    }

    private void breaker(Traffic.Breaker breaker) {
        out.begin(breaker.name())
                .bytes("limit_size", breaker.limitBytes())
                .bytes("estimated_size", breaker.usedBytes())
                .put("overhead", 1.0)
                .count("tripped", breaker.trips())
                .end();
    }

    private StatsWriter scripts(StatsWriter into) {
        return into.count("compilations", figures.scripts().compilations())
                .count("cache_evictions", figures.scripts().cacheEvictions())
                .count("compilation_limit_triggered", 0);
    }

    /** Only the queue of the master exists here; a state reaches the other nodes through the log. */
    private void discovery(int pending) {
        out.begin("cluster_state_queue")
                .count("total", pending)
                .count("pending", pending)
                .count("committed", 0)
                .end();
        out.begin("published_cluster_states")
                .count("full_states", 0)
                .count("incompatible_diffs", 0)
                .count("compatible_diffs", 0)
                .end();
    }

    private void ingest(IngestStats ingest) {
        counts(out.begin("total"), ingest.total()).end().begin("pipelines");
        for (IngestStats.OfPipeline pipeline : ingest.pipelines()) {
            counts(out.begin(pipeline.id()), pipeline.counts())
                    .objects("processors", pipeline.steps(), this::step)
                    .end();
        }
        out.end();
    }

    private void step(IngestStats.OfStep step) {
        out.begin(step.name()).put("type", step.type());
        counts(out.begin("stats"), step.counts()).end().end();
    }

    private static StatsWriter counts(StatsWriter out, IngestCounters.Counts counts) {
        return out.count("count", counts.count())
                .millis("time", counts.millis())
                .count("current", counts.current())
                .count("failed", counts.failed());
    }

    /** Writes are held back by the bytes of request bodies alone, on the node that receives them. */
    private void pressure(Traffic.Breaker bodies) {
        out.begin("memory");
        pressureBytes(out.begin("current"), bodies.usedBytes()).end();
        pressureBytes(out.begin("total"), 0)
                .count("coordinating_rejections", bodies.trips())
                .count("primary_rejections", 0)
                .count("replica_rejections", 0)
                .end();
        out.bytes("limit", bodies.limitBytes()).end();
    }

    private static StatsWriter pressureBytes(StatsWriter out, long bytes) {
        return out.bytes("combined_coordinating_and_primary", bytes)
                .bytes("coordinating", bytes)
                .bytes("primary", 0)
                .bytes("replica", 0)
                .bytes("all", bytes);
    }
}
