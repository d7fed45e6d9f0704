package dev.larch.cluster.shards;

import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.definition.ShardId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a copy came to this node, or how far it has come.
 *
 * @param type {@code EMPTY_STORE}, {@code EXISTING_STORE}, {@code SNAPSHOT}, {@code LOCAL_SHARDS} or {@code PEER}
 * @param source the details of the shard's recovery source, such as the snapshot
 * @param stopMillis 0 until it is done
 * @param operations the log entries that were replayed
 */
public record CopyRecovery(
        ShardId shard,
        String type,
        Stage stage,
        boolean primary,
        JsonObject source,
        @Nullable String sourceNodeId,
        long startMillis,
        long stopMillis,
        List<RecoveredFile> files,
        long operations,
        long throttledMillis) {
    /** Files come first, then the log. */
    public enum Stage {
        INDEX,
        TRANSLOG,
        DONE
    }

    /** One file of the commit; a reused one was here already. */
    public record RecoveredFile(String name, long length, long recovered, boolean reused) {}
}
