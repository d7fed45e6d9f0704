package dev.larch.cluster.placement;

import dev.larch.cluster.state.RecoverySource;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import java.util.List;
import java.util.stream.IntStream;

/** The index that a shrunk, split or cloned index is filled from. */
public record ResizeSource(String index, String uuid) {
    public static ResizeSource of(RecoverySource source) {
        JsonFields fields = source.details().fields("resize source");
        return new ResizeSource(fields.requiredString("index"), fields.requiredString("uuid"));
    }

    /** The numbers of the source shards that hold the documents of one target shard. */
    public static List<Integer> shardsOf(int targetShard, int sourceShards, int targetShards) {
        if (sourceShards <= targetShards) {
            return List.of(targetShard / (targetShards / sourceShards));
        }
        int factor = sourceShards / targetShards;
        return IntStream.range(targetShard * factor, (targetShard + 1) * factor)
                .boxed()
                .toList();
    }

    public RecoverySource toRecoverySource() {
        return new RecoverySource(
                RecoverySource.Kind.LOCAL_SHARDS, JsonObject.of("index", index).with("uuid", uuid));
    }
}
