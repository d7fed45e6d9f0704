package dev.larch.cluster.shards;

import dev.larch.common.error.LarchException;
import dev.larch.index.shard.definition.ShardId;
import org.jspecify.annotations.Nullable;

/** What one copy of a shard answered: a value or a failure, never both. */
public record CopyAnswer<R>(
        ShardId shard,
        String nodeId,
        boolean primary,
        @Nullable R value,
        @Nullable LarchException failure) {}
