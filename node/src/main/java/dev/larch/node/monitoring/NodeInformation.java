package dev.larch.node.monitoring;

import dev.larch.cluster.Cluster;
import dev.larch.cluster.call.Call;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.PoolStats;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Versions;
import dev.larch.index.shard.indexing.ShardResources;
import dev.larch.node.core.NodeCore;
import dev.larch.node.ingest.Ingest;
import dev.larch.search.aggs.AggregationTypes;
import java.util.List;
import java.util.Set;

/** What does not change about nodes while they run. */
public final class NodeInformation {
    private final NodeCore core;

    /** The parts of a node's description. */
    public enum Part {
        SETTINGS,
        OS,
        PROCESS,
        JVM,
        THREAD_POOL,
        TRANSPORT,
        HTTP,
        PLUGINS,
        INGEST,
        AGGREGATIONS,
        INDICES
    }

    NodeInformation(NodeCore core) {
        this.core = core;
        core.cluster().nodeCalls().register(Describe.class, Pool.VIRTUAL, this::describe);
    }

    public NodeReports<JsonObject> of(NodeTargets targets, Set<Part> parts, boolean flatSettings) {
        return targets.ask(core, new Describe(parts, flatSettings));
    }

    private JsonObject describe(Describe call) {
        JsonObject.Builder info = JsonObject.builder()
                .put("version", Versions.API)
                .put("larch_version", Versions.LARCH)
                .put("build_flavor", "default")
                .put("build_type", "tar")
                .put("build_hash", "larch-" + Versions.LARCH);
        for (Part part : Part.values()) {
            if (call.parts.contains(part)) {
                info.putAll(members(part, call.flatSettings));
            }
        }
        return info.build();
    }

    private JsonObject members(Part part, boolean flatSettings) {
        Cluster cluster = core.cluster();
        return switch (part) {
            case SETTINGS -> JsonObject.of("settings", settings().toJson(flatSettings));
            case OS -> JsonObject.of("os", HostProbe.osInfo());
            case PROCESS ->
                JsonObject.of(
                        "process", Figures.of("id", ProcessHandle.current().pid(), "mlockall", false));
            case JVM -> JsonObject.of("jvm", JvmProbe.info());
            case THREAD_POOL -> JsonObject.of("thread_pool", threadPools());
            case TRANSPORT ->
                JsonObject.of(
                        "transport",
                        address(cluster.localNode().transportAddress()).with("profiles", JsonObject.EMPTY));
            case HTTP -> JsonObject.of("http", address(cluster.httpAddress()));
            case PLUGINS -> Figures.of("plugins", List.of(), "modules", List.of());
            case INGEST ->
                JsonObject.of(
                        "ingest",
                        JsonObject.of(
                                "processors",
                                Ingest.processorTypes().stream()
                                        .map(type -> JsonObject.of("type", type))
                                        .toList()));
            case AGGREGATIONS -> JsonObject.of("aggregations", aggregations());
            case INDICES ->
                JsonObject.of("total_indexing_buffer", ShardResources.INDEX_BUFFER_SIZE.get(core.settings()));
        };
    }

    private Settings settings() {
        return core.catalog()
                .withoutSecrets(core.settings())
                .with("cluster.name", core.cluster().name())
                .with("node.name", core.cluster().localNode().name())
                .with("client.type", "node");
    }

    private JsonObject threadPools() {
        JsonObject.Builder pools = JsonObject.builder();
        for (PoolStats pool : core.pools().stats()) {
            pools.put(pool.name(), Figures.of("type", "fixed", "size", pool.size(), "queue_size", pool.queueSize()));
        }
        return pools.build();
    }

    private static JsonObject address(String published) {
        return Figures.of("bound_address", List.of(published), "publish_address", published);
    }

    private static JsonObject aggregations() {
        JsonObject.Builder types = JsonObject.builder();
        AggregationTypes.valueTypes().forEach((name, values) -> types.put(name, JsonObject.of("types", values)));
        return types.build();
    }

    private record Describe(Set<Part> parts, boolean flatSettings) implements Call<JsonObject> {
        @Override
        public String action() {
            return "cluster:monitor/nodes/info[n]";
        }
    }
}
