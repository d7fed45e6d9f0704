package dev.larch.cluster.shards;

import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.index.shard.definition.ShardId;
import java.io.IOException;
import java.nio.file.Path;

/** Gives a new primary its first documents, from a snapshot or from another index. */
@FunctionalInterface
public interface PrimaryFiller {
    /**
     * Writes a Lucene commit for the shard, durably. It runs on a virtual thread, which is not interrupted; the
     * request scope is cancelled if the copy is no longer wanted.
     *
     * @param shardFolder the copy's folder, which is empty; the files go to {@code Shard.indexFolder(shardFolder)}
     * @param progress to be told of the files that are copied
     */
    void fill(ShardId shard, IndexMetadata index, RecoverySource source, Path shardFolder, RecoveryProgress progress)
            throws IOException;
}
