package dev.larch.node.repository;

import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What lists of snapshots show of one.
 *
 * @param failures one for each shard that is missing from it
 * @param reason why the whole snapshot failed, or null
 * @param metadata what the user attached
 */
public record SnapshotInfo(
        String name,
        String uuid,
        State state,
        List<String> indices,
        boolean includesGlobalState,
        long startMillis,
        long endMillis,
        int totalShards,
        List<JsonObject> failures,
        @Nullable String reason,
        @Nullable JsonObject metadata) {
    /** How a snapshot stands. */
    public enum State {
        IN_PROGRESS,
        SUCCESS,
        PARTIAL,
        FAILED
    }

    public static SnapshotInfo parse(JsonObject json) {
        JsonFields fields = json.fields("snapshot");
        return new SnapshotInfo(
                fields.requiredString("snapshot"),
                fields.requiredString("uuid"),
                fields.choice("state", State.FAILED),
                fields.strings("indices"),
                fields.bool("include_global_state", false),
                fields.longValue("start", 0),
                fields.longValue("end", 0),
                fields.integer("shards", 0),
                fields.list("failures").stream()
                        .map(failure -> failure.asObject("failure"))
                        .toList(),
                fields.string("reason"),
                fields.object("metadata"));
    }

    /** Stands for a snapshot of which nothing but its UUID can be read. */
    static SnapshotInfo unreadable(String uuid, String reason) {
        return new SnapshotInfo(uuid, uuid, State.FAILED, List.of(), false, 0, 0, 0, List.of(), reason, null);
    }

    /** The stored form. */
    public JsonObject toJson() {
        return JsonObject.builder()
                .put("snapshot", name)
                .put("uuid", uuid)
                .put("state", state.name())
                .put("indices", indices)
                .put("include_global_state", includesGlobalState)
                .put("start", startMillis)
                .put("end", endMillis)
                .put("shards", totalShards)
                .put("failures", failures)
                .putIfPresent("reason", reason)
                .putIfPresent("metadata", metadata)
                .build();
    }

    public int successfulShards() {
        return state == State.IN_PROGRESS || state == State.FAILED ? 0 : totalShards - failures.size();
    }

    public SnapshotInfo finished(SnapshotContents contents, long nowMillis) {
        List<JsonObject> missing = new ArrayList<>();
        int shards = 0;
        for (IndexMetadata index : contents.state().indices().values()) {
            List<ShardSnapshot> ofIndex = contents.shardsOf(index.name());
            shards += ofIndex.size();
            for (int number = 0; number < ofIndex.size(); number++) {
                if (ofIndex.get(number).failure() != null) {
                    missing.add(JsonObject.builder()
                            .put("index", index.name())
                            .put("index_uuid", index.uuid())
                            .put("shard_id", number)
                            .put("reason", ofIndex.get(number).failure())
                            .put("status", "INTERNAL_SERVER_ERROR")
                            .build());
                }
            }
        }
        State outcome = missing.isEmpty() ? State.SUCCESS : State.PARTIAL;
        return new SnapshotInfo(
                name,
                uuid,
                outcome,
                List.copyOf(contents.shards().keySet()),
                includesGlobalState,
                startMillis,
                nowMillis,
                shards,
                missing,
                null,
                metadata);
    }

    public SnapshotInfo failed(String why, long nowMillis) {
        return new SnapshotInfo(
                name,
                uuid,
                State.FAILED,
                indices,
                includesGlobalState,
                startMillis,
                nowMillis,
                totalShards,
                List.of(),
                why,
                metadata);
    }
}
