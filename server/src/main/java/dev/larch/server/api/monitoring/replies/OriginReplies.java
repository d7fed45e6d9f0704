package dev.larch.server.api.monitoring.replies;

import dev.larch.cluster.shards.CopyRecovery;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.common.json.ErrorJson;
import dev.larch.common.json.JsonWritable;
import dev.larch.common.text.Scalars;
import dev.larch.node.monitoring.origins.Recovery;
import dev.larch.node.monitoring.origins.ShardStores;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The replies of {@code _recovery} and {@code _shard_stores}. */
public final class OriginReplies {
    private OriginReplies() {}

    /** With {@code detailed}, each file is listed. */
    public static JsonWritable recoveries(List<Recovery> recoveries, boolean detailed) {
        Map<String, List<Recovery>> byIndex =
                recoveries.stream().collect(Collectors.groupingBy(Recovery::index, TreeMap::new, Collectors.toList()));
        return StatsWriter.object(out -> byIndex.forEach((index, shards) -> out.begin(index)
                .objects("shards", shards, shard -> recovery(out, shard, detailed))
                .end()));
    }

    /** How far a recovery is, as its replies and its table say it. */
    public static String percent(double percent) {
        return String.format(Locale.ROOT, "%.1f%%", percent);
    }

    /** Only the whole recovery is timed; clients need the times of its stages, which are zero. */
    private static void recovery(StatsWriter out, Recovery recovery, boolean detailed) {
        CopyRecovery copy = recovery.copy();
        out.count("id", copy.shard().number())
                .put("type", copy.type())
                .put("stage", copy.stage().name())
                .put("primary", copy.primary())
                .instant("start_time", copy.startMillis());
        if (recovery.isDone()) {
            out.instant("stop_time", copy.stopMillis());
        }
        out.millis("total_time", recovery.tookMillis());
        if (recovery.peer() == null) {
            out.put("source", copy.source());
        } else {
            node(out, "source", recovery.peer());
        }
        node(out, "target", recovery.target());
        files(out.begin("index"), recovery, detailed).end();
        out.begin("translog")
                .count("recovered", copy.operations())
                .count("total", recovery.totalOperations())
                .put("percent", percent(recovery.operationsPercent()))
                .count("total_on_start", recovery.totalOperations())
                .millis("total_time", 0)
                .end();
        out.begin("verify_index")
                .millis("check_index_time", 0)
                .millis("total_time", 0)
                .end();
    }

    private static StatsWriter files(StatsWriter out, Recovery recovery, boolean detailed) {
        Recovery.Progress bytes = recovery.bytes();
        out.begin("size")
                .bytes("total", bytes.total())
                .bytes("reused", bytes.reused())
                .bytes("recovered", bytes.recovered())
                .put("percent", percent(bytes.percent()))
                .end();
        Recovery.Progress files = recovery.files();
        out.begin("files")
                .count("total", files.total())
                .count("reused", files.reused())
                .count("recovered", files.recovered())
                .put("percent", percent(files.percent()));
        if (detailed) {
            out.objects(
                    "details",
                    recovery.copy().files(),
                    file -> out.put("name", file.name())
                            .bytes("length", file.length())
                            .put("reused", file.reused())
                            .bytes("recovered", file.recovered()));
        }
        return out.end()
                .millis("total_time", 0)
                .millis("source_throttle_time", 0)
                .millis("target_throttle_time", recovery.copy().throttledMillis());
    }

    private static void node(StatsWriter out, String name, Recovery.End end) {
        out.begin(name).put("id", end.nodeId());
        ClusterNode node = end.node();
        if (node != null) {
            out.put("host", node.host())
                    .put("transport_address", node.transportAddress())
                    .put("ip", node.host())
                    .put("name", node.name());
        }
        out.end();
    }

    public static JsonWritable stores(ShardStores stores) {
        Map<String, Map<String, List<ShardStores.Store>>> byIndex = new TreeMap<>();
        stores.byShard()
                .forEach((shard, ofShard) -> byIndex.computeIfAbsent(shard.indexName(), _ -> new LinkedHashMap<>())
                        .put(String.valueOf(shard.number()), ofShard));
        return StatsWriter.object(out -> {
            if (!stores.failures().isEmpty()) {
                out.objects(
                        "failures",
                        stores.failures().entrySet(),
                        failure -> out.put("node", failure.getKey())
                                .put("reason", ErrorJson.describe(failure.getValue())));
            }
            out.byName(
                    "indices",
                    byIndex,
                    shards -> out.byName(
                            "shards", shards, ofShard -> out.objects("stores", ofShard, store -> store(out, store))));
        });
    }

    private static void store(StatsWriter out, ShardStores.Store store) {
        ClusterNode node = store.node();
        out.begin(node.id())
                .put("name", node.name())
                .put("ephemeral_id", node.ephemeralId())
                .put("transport_address", node.transportAddress())
                .put("attributes", node.attributes())
                .end()
                .putIfPresent("allocation_id", store.allocationId())
                .put("allocation", Scalars.nameOf(store.use()));
    }
}
