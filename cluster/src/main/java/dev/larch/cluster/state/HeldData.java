package dev.larch.cluster.state;

import dev.larch.cluster.log.Reach;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;

/**
 * The record in the cluster state that a shard has held data. It is made soon after the first write, and speaks
 * for an only copy when its files and its mark are both gone.
 */
public final class HeldData {
    private static final String SECTION = "held_data";

    private HeldData() {}

    /** How far the shard had come when the record was made; nothing if there is none for this generation. */
    public static Reach of(ClusterState state, String indexUuid, int shard, long generation) {
        JsonFields fields =
                ofIndex(state, indexUuid).object(String.valueOf(shard)).fields(SECTION);
        return fields.longValue("generation", -1) == generation
                ? new Reach(generation, fields.longValue("position", 0), fields.bool("committed", false))
                : Reach.nothing(generation);
    }

    public static ClusterState with(ClusterState state, String indexUuid, int shard, Reach reach) {
        JsonObject record = JsonObject.builder()
                .put("generation", reach.generation())
                .put("position", reach.position())
                .put("committed", reach.checkpointed())
                .build();
        return state.withEntry(SECTION, indexUuid, ofIndex(state, indexUuid).with(String.valueOf(shard), record));
    }

    static ClusterState forget(ClusterState state, String indexUuid) {
        return state.section(SECTION).containsKey(indexUuid) ? state.withEntry(SECTION, indexUuid, null) : state;
    }

    private static JsonObject ofIndex(ClusterState state, String indexUuid) {
        return state.section(SECTION).getOrDefault(indexUuid, JsonObject.EMPTY);
    }
}
