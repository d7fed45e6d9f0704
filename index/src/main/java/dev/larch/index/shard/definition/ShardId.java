package dev.larch.index.shard.definition;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;

/** Names one shard of an index, whichever node its copies are on. */
public record ShardId(String indexName, String indexUuid, int number) {
    /** Adds the index and the shard to an error's details. */
    public LarchException describe(LarchException error) {
        return error.with("index_uuid", indexUuid)
                .with("shard", String.valueOf(number))
                .with("index", indexName);
    }

    public LarchException versionConflict(String id, String explanation) {
        return describe(ErrorCode.VERSION_CONFLICT_ENGINE.error("[" + id + "]: version conflict, " + explanation));
    }

    @Override
    public String toString() {
        return "[" + indexName + "][" + number + "]";
    }
}
