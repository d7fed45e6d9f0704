package dev.larch.node.monitoring;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.shards.ShardCopy;
import dev.larch.cluster.transport.TransportStats;
import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.concurrent.ParentBreaker;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.PoolStats;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.json.JsonWritable;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.core.NodeCore;
import dev.larch.node.ingest.Ingest;
import dev.larch.node.scripts.Scripts;
import java.util.Comparator;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The statistics of nodes. Each section is read when it is asked for; nothing is sampled in the background. */
public final class NodeStatistics {
    private final NodeCore core;
    private final ShardProbe shards;
    private final Scripts scripts;
    private final Ingest ingest;

    NodeStatistics(NodeCore core, ShardProbe shards, Scripts scripts, Ingest ingest) {
        this.core = core;
        this.shards = shards;
        this.scripts = scripts;
        this.ingest = ingest;
        core.cluster().nodeCalls().register(Measure.class, Pool.MANAGEMENT, this::measure);
    }

    public NodeReports<JsonObject> of(
            NodeTargets targets, Set<NodeMetric> metrics, StatsScope scope, IndexStatistics.Level level) {
        return targets.ask(core, new Measure(metrics, scope, level));
    }

    /** Some sections, with the shards of each node summed up. */
    public NodeReports<JsonObject> of(NodeTargets targets, StatsScope scope, NodeMetric... metrics) {
        return of(targets, Set.of(metrics), scope, IndexStatistics.Level.CLUSTER);
    }

    private JsonObject measure(Measure call) {
        JsonObject timestamp = JsonObject.of("timestamp", core.clock().millis());
        JsonObject.Builder sections = timestamp.toBuilder();
        for (NodeMetric metric : NodeMetric.values()) {
            if (call.metrics.contains(metric)) {
                sections.put(metric.key(), section(metric, call, timestamp));
            }
        }
        return sections.build();
    }

    private JsonObject section(NodeMetric metric, Measure call, JsonObject timestamp) {
        return switch (metric) {
            case INDICES -> indices(call);
            case OS -> timestamp.deepMerge(HostProbe.osStats());
            case PROCESS -> timestamp.deepMerge(HostProbe.processStats());
            case JVM -> timestamp.deepMerge(JvmProbe.stats());
            case THREAD_POOL -> threadPools();
            case FS ->
                timestamp.deepMerge(
                        HostProbe.fileSystem(core.cluster().dataFolder().root()));
            case TRANSPORT -> transport(core.cluster().transportStats());
            case HTTP ->
                Figures.of(
                        "current_open",
                        core.httpConnections().open(),
                        "total_opened",
                        core.httpConnections().total());
            case BREAKER ->
                Figures.of(
                        core.requestBreaker().name(),
                        breaker(core.requestBreaker()),
                        core.inFlightBreaker().name(),
                        breaker(core.inFlightBreaker()),
                        core.parentBreaker().name(),
                        breaker(core.parentBreaker()));
            case SCRIPT -> tree(scripts.stats());
            case SCRIPT_CACHE -> JsonObject.of("sum", tree(scripts.stats()));
            case DISCOVERY -> discovery();
            case INGEST -> tree(ingest.stats());
            case ADAPTIVE_SELECTION -> JsonObject.EMPTY;
            case INDEXING_PRESSURE -> JsonObject.of("memory", pressure(core.inFlightBreaker()));
        };
    }

    private static JsonObject tree(JsonWritable stats) {
        return JsonText.parseObject(JsonText.bytes(stats));
    }

    private JsonObject indices(Measure call) {
        Map<String, Map<ShardId, JsonObject>> byIndex = new TreeMap<>();
        for (ShardCopy copy : core.cluster().localShards().copies()) {
            try {
                JsonObject figures = shards.figures(copy, call.scope);
                byIndex.computeIfAbsent(
                                copy.id().indexName(), _ -> new TreeMap<>(Comparator.comparingInt(ShardId::number)))
                        .put(copy.id(), figures);
            } catch (LarchException failure) {
                // A copy may close or fail while the others are measured.
                if (!ShardCalls.isCopyUnavailable(failure)
                        && core.cluster().localShards().copy(copy.id()) != null) {
                    throw failure;
                }
            }
        }
        JsonObject total = Figures.sum(Stream.concat(
                Stream.of(ShardMeasures.none().toJson(call.scope, false)),
                byIndex.values().stream().flatMap(copies -> copies.values().stream())));
        JsonObject.Builder parts = JsonObject.builder();
        return switch (call.level) {
            case CLUSTER -> total;
            case INDICES -> {
                byIndex.forEach((name, copies) -> parts.put(name, Figures.sum(copies.values().stream())));
                yield total.with("indices", parts.build());
            }
            case SHARDS -> {
                byIndex.forEach((name, copies) -> parts.put(
                        name, copies.entrySet().stream().map(this::describe).toList()));
                yield total.with("shards", parts.build());
            }
        };
    }

    private JsonObject describe(Map.Entry<ShardId, JsonObject> copy) {
        JsonObject routing = IndexStatistics.routing(core.state(), copy.getKey(), core.nodeId());
        return JsonObject.of(
                String.valueOf(copy.getKey().number()),
                JsonObject.of("routing", routing).deepMerge(copy.getValue()));
    }

    private JsonObject threadPools() {
        Map<String, JsonObject> pools = new TreeMap<>();
        for (PoolStats pool : core.pools().stats()) {
            pools.put(
                    pool.name(),
                    Figures.of(
                            "threads", pool.threads(),
                            "queue", pool.queue(),
                            "active", pool.active(),
                            "rejected", pool.rejected(),
                            "largest", pool.largest(),
                            "completed", pool.completed()));
        }
        return Json.of(pools).asObject("thread_pool");
    }

    private static JsonObject transport(TransportStats stats) {
        return Figures.of(
                "server_open",
                stats.openInbound(),
                "total_outbound_connections",
                stats.outboundOpened(),
                "rx_count",
                stats.received(),
                "rx_size_in_bytes",
                stats.receivedBytes(),
                "tx_count",
                stats.sent(),
                "tx_size_in_bytes",
                stats.sentBytes());
    }

    private static JsonObject breaker(MemoryBreaker breaker) {
        return breaker(breaker.limit(), breaker.used(), breaker.trips());
    }

    private static JsonObject breaker(ParentBreaker breaker) {
        return breaker(breaker.limit(), breaker.used(), breaker.trips());
    }

    private static JsonObject breaker(long limit, long used, long trips) {
        return Figures.of(
                "limit_size_in_bytes", limit, "estimated_size_in_bytes", used, "overhead", 1.0, "tripped", trips);
    }

    /** Only the queue of the master exists here; a state reaches the other nodes through the log. */
    private JsonObject discovery() {
        ClusterService service = core.cluster().service();
        int pending = service.isMaster() ? service.pendingTasks().size() : 0;
        return Figures.of(
                "cluster_state_queue", Figures.of("total", pending, "pending", pending, "committed", 0),
                "published_cluster_states",
                        Figures.of("full_states", 0, "incompatible_diffs", 0, "compatible_diffs", 0));
    }

    /** Writes are held back by the bytes of request bodies alone, on the node that receives them. */
    private static JsonObject pressure(MemoryBreaker bodies) {
        return Figures.of(
                "current", pressureBytes(bodies.used()),
                "total",
                        pressureBytes(0)
                                .deepMerge(Figures.of(
                                        "coordinating_rejections",
                                        bodies.trips(),
                                        "primary_rejections",
                                        0,
                                        "replica_rejections",
                                        0)),
                "limit_in_bytes", bodies.limit());
    }

    private static JsonObject pressureBytes(long bytes) {
        return Figures.of(
                "combined_coordinating_and_primary_in_bytes", bytes,
                "coordinating_in_bytes", bytes,
                "primary_in_bytes", 0,
                "replica_in_bytes", 0,
                "all_in_bytes", bytes);
    }

    private record Measure(Set<NodeMetric> metrics, StatsScope scope, IndexStatistics.Level level)
            implements Call<JsonObject> {
        @Override
        public String action() {
            return "cluster:monitor/nodes/stats[n]";
        }
    }
}
