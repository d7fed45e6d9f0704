package dev.larch.cluster.state;

import dev.larch.cluster.log.Reach;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The record in the cluster state that a shard has held data. It is made soon after the first write, and speaks
 * for an only copy when its files and its mark are both gone.
 */
public final class HeldData {
    /** By index UUID, and within it by shard. */
    static final Section<Map<Integer, Reach>> SECTION = Section.of("held_data", HeldData::read, HeldData::toJson);

    private HeldData() {}

    /** How far the shard had come when the record was made; nothing if there is none for this generation. */
    public static Reach of(ClusterState state, String indexUuid, int shard, long generation) {
        Reach reach = ofIndex(state, indexUuid).get(shard);
        return reach != null && reach.generation() == generation ? reach : Reach.nothing(generation);
    }

    public static ClusterState with(ClusterState state, String indexUuid, int shard, Reach reach) {
        Map<Integer, Reach> shards = new LinkedHashMap<>(ofIndex(state, indexUuid));
        shards.put(shard, reach);
        return SECTION.put(state, indexUuid, shards);
    }

    static ClusterState forget(ClusterState state, String indexUuid) {
        return SECTION.remove(state, indexUuid);
    }

    private static Map<Integer, Reach> ofIndex(ClusterState state, String indexUuid) {
        return SECTION.in(state).getOrDefault(indexUuid, Map.of());
    }

    private static Map<Integer, Reach> read(JsonObject json) {
        Map<Integer, Reach> shards = new LinkedHashMap<>();
        for (String shard : json.keys()) {
            JsonFields fields = json.object(shard).fields("held data");
            shards.put(
                    Integer.valueOf(shard),
                    new Reach(
                            fields.longValue("generation", -1),
                            fields.longValue("position", 0),
                            fields.bool("committed", false)));
        }
        return Collections.unmodifiableMap(shards);
    }

    private static JsonObject toJson(Map<Integer, Reach> shards) {
        JsonObject.Builder json = JsonObject.builder();
        shards.forEach((shard, reach) -> json.put(
                shard.toString(),
                JsonObject.builder()
                        .put("generation", reach.generation())
                        .put("position", reach.position())
                        .put("committed", reach.checkpointed())
                        .build()));
        return json.build();
    }
}
