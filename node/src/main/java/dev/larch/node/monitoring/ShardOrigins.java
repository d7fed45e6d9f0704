package dev.larch.node.monitoring;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeAnswer;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.shards.CopyRecovery;
import dev.larch.cluster.shards.LocalShards;
import dev.larch.cluster.state.ClusterHealth;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.HealthStatus;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.json.ErrorJson;
import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.core.NodeCore;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.IndexSelection;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToLongFunction;

/** Where the copies of shards came from, and which nodes hold their files. */
public final class ShardOrigins {
    private final NodeCore core;
    private final Indices indices;
    private final NodeCalls calls;

    /** How one copy was or is being filled, in the shape of {@code _recovery}. */
    public record Recovery(String index, JsonObject report) {}

    ShardOrigins(NodeCore core, Indices indices) {
        this.core = core;
        this.indices = indices;
        this.calls = core.cluster().nodeCalls();
        LocalShards local = core.cluster().localShards();
        calls.register(ListRecoveries.class, Pool.VIRTUAL, _ -> local.recoveries());
        calls.register(
                FindFiles.class,
                Pool.MANAGEMENT,
                call -> call.shards.stream().filter(local::hasFiles).toList());
    }

    /** In the order of index and shard. With {@code detailed}, each file is listed. */
    public List<Recovery> recoveries(IndexSelection selection, boolean activeOnly, boolean detailed) {
        Set<ShardId> wanted = Set.copyOf(shardsOf(selection));
        ClusterState state = core.state();
        List<Recovery> found = new ArrayList<>();
        for (NodeAnswer<List<CopyRecovery>> answer : calls.onEach(state.nodes().keySet(), new ListRecoveries())) {
            for (CopyRecovery recovery : Objects.requireNonNullElse(answer.value(), List.<CopyRecovery>of())) {
                if (wanted.contains(recovery.shard()) && !(activeOnly && recovery.stage() == CopyRecovery.Stage.DONE)) {
                    found.add(new Recovery(
                            recovery.shard().indexName(), report(state, recovery, answer.nodeId(), detailed)));
                }
            }
        }
        found.sort(Comparator.comparing(Recovery::index)
                .thenComparingLong(recovery -> Figures.number(recovery.report, "id")));
        return found;
    }

    private List<ShardId> shardsOf(IndexSelection selection) {
        return indices.resolve(selection, IndexAccess.MONITOR).stream()
                .flatMap(index -> index.shards().stream())
                .toList();
    }

    /** Only the whole recovery is timed; clients need the times of its stages, which are zero. */
    private JsonObject report(ClusterState state, CopyRecovery recovery, String nodeId, boolean detailed) {
        boolean done = recovery.stage() == CopyRecovery.Stage.DONE;
        long end = done ? recovery.stopMillis() : core.clock().millis();
        JsonObject files = progress(recovery.files(), "", _ -> 1, file -> file.recovered() >= file.length() ? 1 : 0);
        JsonObject index = Figures.of(
                "size",
                progress(
                        recovery.files(),
                        "_in_bytes",
                        CopyRecovery.RecoveredFile::length,
                        CopyRecovery.RecoveredFile::recovered),
                "files",
                detailed
                        ? files.with(
                                "details",
                                recovery.files().stream()
                                        .map(ShardOrigins::describe)
                                        .toList())
                        : files,
                "total_time_in_millis",
                0,
                "source_throttle_time_in_millis",
                0,
                "target_throttle_time_in_millis",
                recovery.throttledMillis());
        long total = done ? recovery.operations() : -1;
        return Figures.of(
                "id", recovery.shard().number(),
                "type", recovery.type(),
                "stage", recovery.stage().name(),
                "primary", recovery.primary(),
                "start_time_in_millis", recovery.startMillis(),
                "stop_time_in_millis", done ? end : null,
                "total_time_in_millis", Math.max(0, end - recovery.startMillis()),
                "source",
                        recovery.sourceNodeId() == null ? recovery.source() : describe(state, recovery.sourceNodeId()),
                "target", describe(state, nodeId),
                "index", index,
                "translog",
                        Figures.of(
                                "recovered",
                                recovery.operations(),
                                "total",
                                total,
                                "percent",
                                done ? "100.0%" : "-1.0%",
                                "total_on_start",
                                total,
                                "total_time_in_millis",
                                0),
                "verify_index", Figures.of("check_index_time_in_millis", 0, "total_time_in_millis", 0));
    }

    private static JsonObject progress(
            List<CopyRecovery.RecoveredFile> files,
            String unit,
            ToLongFunction<CopyRecovery.RecoveredFile> size,
            ToLongFunction<CopyRecovery.RecoveredFile> arrived) {
        long total = files.stream().mapToLong(size).sum();
        long reused = files.stream()
                .filter(CopyRecovery.RecoveredFile::reused)
                .mapToLong(size)
                .sum();
        long recovered =
                files.stream().filter(file -> !file.reused()).mapToLong(arrived).sum();
        double percent = total == reused ? 100 : 100.0 * (double) recovered / (double) (total - reused);
        return Figures.of(
                "total" + unit,
                total,
                "reused" + unit,
                reused,
                "recovered" + unit,
                recovered,
                "percent",
                String.format(Locale.ROOT, "%.1f%%", total == 0 ? 0 : percent));
    }

    private static JsonObject describe(CopyRecovery.RecoveredFile file) {
        return Figures.of(
                "name",
                file.name(),
                "length_in_bytes",
                file.length(),
                "reused",
                file.reused(),
                "recovered_in_bytes",
                file.recovered());
    }

    private static JsonObject describe(ClusterState state, String nodeId) {
        ClusterNode node = state.nodes().get(nodeId);
        return node == null
                ? JsonObject.of("id", nodeId)
                : Figures.of(
                        "id",
                        nodeId,
                        "host",
                        node.host(),
                        "transport_address",
                        node.transportAddress(),
                        "ip",
                        node.host(),
                        "name",
                        node.name());
    }

    /** The reply of {@code _shard_stores}, for the shards whose health is one of those given. */
    public JsonObject stores(IndexSelection selection, Set<HealthStatus> statuses) {
        ClusterState state = core.state();
        Map<ShardId, ShardRouting> shards = new LinkedHashMap<>();
        for (ShardId id : shardsOf(selection)) {
            ShardRouting shard = state.shard(id.indexName(), id.indexUuid(), id.number());
            if (shard != null
                    && statuses.contains(ClusterHealth.of(state, shard).status())) {
                shards.put(id, shard);
            }
        }
        Map<ShardId, List<JsonObject>> stores = new HashMap<>();
        List<JsonObject> failures = new ArrayList<>();
        for (NodeAnswer<List<ShardId>> answer :
                calls.onEach(state.nodes().keySet(), new FindFiles(List.copyOf(shards.keySet())))) {
            if (answer.failure() != null) {
                failures.add(Figures.of("node", answer.nodeId(), "reason", ErrorJson.describe(answer.failure())));
            }
            ClusterNode node = Objects.requireNonNull(state.nodes().get(answer.nodeId()));
            for (ShardId id : Objects.requireNonNullElse(answer.value(), List.<ShardId>of())) {
                stores.computeIfAbsent(id, _ -> new ArrayList<>())
                        .add(store(node, Objects.requireNonNull(shards.get(id))));
            }
        }
        Map<String, Map<String, JsonObject>> byIndex = new TreeMap<>();
        shards.keySet()
                .forEach(id -> byIndex.computeIfAbsent(id.indexName(), _ -> new LinkedHashMap<>())
                        .put(
                                String.valueOf(id.number()),
                                JsonObject.of("stores", primaryFirst(stores.getOrDefault(id, List.of())))));
        JsonObject.Builder reply = JsonObject.builder();
        byIndex.forEach((name, byShard) -> reply.put(name, JsonObject.of("shards", byShard)));
        return Figures.of("failures", failures.isEmpty() ? null : failures, "indices", reply.build());
    }

    private static List<JsonObject> primaryFirst(List<JsonObject> stores) {
        return stores.stream()
                .sorted(Comparator.comparing(store -> String.valueOf(store.get("allocation"))))
                .toList();
    }

    private static JsonObject store(ClusterNode node, ShardRouting shard) {
        CopyRouting copy = shard.copyOn(node.id());
        String role = copy != null && copy.primary() ? "primary" : "replica";
        return Figures.of(
                node.id(),
                Figures.of(
                        "name",
                        node.name(),
                        "ephemeral_id",
                        node.ephemeralId(),
                        "transport_address",
                        node.transportAddress(),
                        "attributes",
                        node.attributes()),
                "allocation_id",
                copy == null ? null : copy.allocationId(),
                "allocation",
                copy == null ? "unused" : role);
    }

    private record ListRecoveries() implements Call<List<CopyRecovery>> {}

    private record FindFiles(List<ShardId> shards) implements Call<List<ShardId>> {}
}
