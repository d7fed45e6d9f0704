package dev.larch.node.repository;

import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.StateDiff;
import dev.larch.common.json.JsonObject;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * All that a restore needs, besides the blobs.
 *
 * @param state the definitions of the indices and, if it was asked for, the global state; it has no nodes or routing
 * @param shards by index name, in order of number
 */
public record SnapshotContents(ClusterState state, Map<String, List<ShardSnapshot>> shards) {
    public static final SnapshotContents EMPTY = new SnapshotContents(ClusterState.EMPTY, Map.of());

    static SnapshotContents parse(JsonObject json) {
        Map<String, List<ShardSnapshot>> shards = new TreeMap<>();
        json.object("shards")
                .forEach((index, list) -> shards.put(
                        index, list.asList().stream().map(ShardSnapshot::parse).toList()));
        return new SnapshotContents(new StateDiff(json.object("state")).applyTo(ClusterState.EMPTY), shards);
    }

    JsonObject toJson() {
        JsonObject.Builder byIndex = JsonObject.builder();
        shards.forEach((index, list) ->
                byIndex.put(index, list.stream().map(ShardSnapshot::toJson).toList()));
        return JsonObject.of("state", StateDiff.whole(state).json()).with("shards", byIndex.build());
    }

    public List<ShardSnapshot> shardsOf(String index) {
        return shards.getOrDefault(index, List.of());
    }

    public boolean isComplete(String index) {
        return shardsOf(index).stream().allMatch(shard -> shard.failure() == null);
    }

    /** With only these indices. */
    public SnapshotContents keeping(Collection<String> indices) {
        Map<String, IndexMetadata> definitions = new TreeMap<>(state.indices());
        Map<String, List<ShardSnapshot>> kept = new TreeMap<>(shards);
        definitions.keySet().retainAll(indices);
        kept.keySet().retainAll(indices);
        return new SnapshotContents(state.withIndices(definitions, Map.of()), kept);
    }
}
