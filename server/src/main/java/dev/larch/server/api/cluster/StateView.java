package dev.larch.server.api.cluster;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.SectionCatalog;
import dev.larch.cluster.state.SectionDisplay;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.node.access.Block;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.names.IndexNames;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The cluster state as {@code _cluster/state} shows it. A section appears only if its declaration says so.
 *
 * @param voters of the cluster state; empty if the master was not asked
 * @param indices those to show
 */
record StateView(
        ClusterState state,
        SectionCatalog sections,
        @Nullable String masterId,
        Set<String> voters,
        List<IndexMetadata> indices,
        boolean flatSettings) {
    /** The parts that can be asked for. */
    enum Metric {
        VERSION,
        MASTER_NODE,
        BLOCKS,
        NODES,
        METADATA,
        ROUTING_TABLE,
        ROUTING_NODES,
        CUSTOMS
    }

    /** Unknown names are passed over, as clients ask for parts that only some versions have. */
    static Set<Metric> metrics(List<String> names) {
        Set<Metric> metrics = EnumSet.allOf(Metric.class);
        metrics.removeIf(
                metric -> !names.isEmpty() && !names.contains("_all") && !names.contains(Scalars.nameOf(metric)));
        return metrics;
    }

    JsonObject toJson(Set<Metric> metrics) {
        JsonObject.Builder json = JsonObject.builder().put("cluster_uuid", state.clusterUuid());
        for (Metric metric : metrics) {
            switch (metric) {
                case VERSION ->
                    json.put("version", state.version()).put("state_uuid", state.clusterUuid() + "-" + state.version());
                case MASTER_NODE -> json.put("master_node", masterId);
                case BLOCKS -> json.put("blocks", blocks());
                case NODES -> json.put("nodes", byKey(state.nodes().values(), ClusterNode::id, StateView::node));
                case METADATA -> json.put("metadata", metadata());
                case ROUTING_TABLE ->
                    json.put(
                            "routing_table",
                            JsonObject.of("indices", byKey(indices, IndexMetadata::name, this::routing)));
                case ROUTING_NODES -> json.put("routing_nodes", routingNodes());
                case CUSTOMS -> json.putAll(sectionsAt(SectionDisplay.Place.CUSTOMS));
            }
        }
        return json.build();
    }

    private static <T> JsonObject byKey(Collection<T> items, Function<T, Object> key, Function<T, Object> value) {
        JsonObject.Builder json = JsonObject.builder();
        items.forEach(item -> json.put(key.apply(item).toString(), value.apply(item)));
        return json.build();
    }

    private static JsonObject node(ClusterNode node) {
        return JsonObject.builder()
                .put("name", node.name())
                .put("ephemeral_id", node.ephemeralId())
                .put("transport_address", node.transportAddress())
                .put("attributes", node.attributes())
                .build();
    }

    private JsonObject blocks() {
        JsonObject global = byKey(
                Block.OF_CLUSTER.stream().filter(block -> block.isSetIn(state)).toList(), Block::id, StateView::block);
        JsonObject.Builder byIndex = JsonObject.builder();
        for (IndexMetadata index : indices) {
            JsonObject blocks = byKey(
                    Block.OF_INDEX.stream()
                            .filter(block -> block.isSetIn(index.settings()))
                            .toList(),
                    Block::id,
                    StateView::block);
            if (index.closed()) {
                blocks = blocks.with("4", block("index closed", List.of("read", "write")));
            }
            byIndex.putIfPresent(index.name(), unlessEmpty(blocks));
        }
        return JsonObject.builder()
                .putIfPresent("global", unlessEmpty(global))
                .putIfPresent("indices", unlessEmpty(byIndex.build()))
                .build();
    }

    private static JsonObject block(Block block) {
        return block(
                block.description(),
                Stream.of(IndexAccess.READ, IndexAccess.WRITE, IndexAccess.METADATA_READ, IndexAccess.METADATA_WRITE)
                        .filter(block::forbids)
                        .map(Scalars::nameOf)
                        .toList());
    }

    private static JsonObject block(String description, List<String> levels) {
        return JsonObject.of("description", description)
                .with("retryable", false)
                .with("levels", levels);
    }

    private static @Nullable JsonObject unlessEmpty(JsonObject json) {
        return json.isEmpty() ? null : json;
    }

    private JsonObject metadata() {
        JsonObject coordination = JsonObject.builder()
                .put("last_committed_config", new TreeSet<>(voters))
                .putAll(sectionsAt(SectionDisplay.Place.COORDINATION))
                .build();
        return JsonObject.builder()
                .put("cluster_uuid", state.clusterUuid())
                .put("cluster_uuid_committed", !state.clusterUuid().equals(ClusterState.UNKNOWN_UUID))
                .put("cluster_coordination", coordination)
                .putAll(sectionsAt(SectionDisplay.Place.BEFORE_INDICES))
                .put("indices", byKey(indices, IndexMetadata::name, this::index))
                .putAll(sectionsAt(SectionDisplay.Place.METADATA))
                .build();
    }

    private JsonObject sectionsAt(SectionDisplay.Place place) {
        return sections.show(state, place, flatSettings);
    }

    private JsonObject index(IndexMetadata index) {
        List<ShardRouting> shards = state.routingOf(index.name()).shards();
        return JsonObject.builder()
                .put("version", index.version())
                .put("mapping_version", index.mappingVersion())
                .put("settings_version", index.settingsVersion())
                .put("aliases_version", index.aliasesVersion())
                .put("routing_num_shards", index.routingShards())
                .put("state", index.closed() ? "close" : "open")
                .put("settings", index.settings().toJson(flatSettings))
                .put("mappings", index.mappings())
                .put("aliases", index.aliases().keySet())
                .put("primary_terms", byKey(shards, ShardRouting::number, ShardRouting::primaryTerm))
                .put(
                        "in_sync_allocations",
                        byKey(
                                shards,
                                ShardRouting::number,
                                shard -> shard.activeCopies().stream()
                                        .map(CopyRouting::allocationId)
                                        .toList()))
                .put("rollover_info", index.rollovers())
                .put("system", index.name().equals(IndexNames.TASK_RESULTS))
                .build();
    }

    private JsonObject routing(IndexMetadata index) {
        return JsonObject.of(
                "shards",
                byKey(
                        state.routingOf(index.name()).shards(),
                        ShardRouting::number,
                        shard -> shard.listedCopies().stream()
                                .map(copy -> copy(index.name(), shard, copy))
                                .toList()));
    }

    private JsonObject routingNodes() {
        List<JsonObject> unassigned = new ArrayList<>();
        Map<String, List<JsonObject>> byNode = new TreeMap<>();
        state.dataNodes().forEach(node -> byNode.put(node.id(), new ArrayList<>()));
        for (IndexMetadata index : indices) {
            for (ShardRouting shard : state.routingOf(index.name()).shards()) {
                for (CopyRouting copy : shard.copies()) {
                    List<JsonObject> place = copy.isAssigned()
                            ? byNode.computeIfAbsent(copy.assignedNode(), _ -> new ArrayList<>())
                            : unassigned;
                    place.add(copy(index.name(), shard, copy));
                }
            }
        }
        return JsonObject.of("unassigned", unassigned).with("nodes", byNode);
    }

    /** One copy, as the routing table lists it. */
    public static JsonObject copy(String index, ShardRouting shard, CopyRouting copy) {
        JsonObject.Builder json = JsonObject.builder()
                .put("state", copy.state().name())
                .put("primary", copy.primary())
                .put("node", copy.node())
                .put("relocating_node", copy.relocatingNode())
                .put("shard", shard.number())
                .put("index", index)
                .putIfPresent(
                        "recovery_source",
                        copy.isActive()
                                ? null
                                : JsonObject.of(
                                        "type",
                                        copy.primary() ? shard.source().kind().name() : "PEER"))
                .putIfPresent("allocation_id", copy.isAssigned() ? JsonObject.of("id", copy.allocationId()) : null);
        Unassigned why = copy.unassigned();
        if (why != null) {
            json.put(
                    "unassigned_info",
                    why.describe("failed_attempts")
                            .with("delayed", why.delayed())
                            .with("allocation_status", why.refused() ? "deciders_no" : "no_attempt"));
        }
        return json.build();
    }
}
