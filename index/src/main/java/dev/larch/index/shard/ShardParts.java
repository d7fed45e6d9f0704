package dev.larch.index.shard;

import dev.larch.index.shard.definition.Schemas;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.indexing.ShardResources;
import dev.larch.index.shard.readers.Readers;
import dev.larch.index.shard.recent.DeletionFeed;
import dev.larch.index.shard.recent.RecentWrites;
import dev.larch.index.shard.stats.ShardCounters;
import org.apache.lucene.index.IndexWriter;

/** The pieces that the owners of a shard's jobs share. */
record ShardParts(
        ShardId id,
        ShardResources resources,
        Schemas schemas,
        IndexWriter writer,
        Readers readers,
        RecentWrites recent,
        DeletionFeed deletions,
        ShardHealth health,
        ShardCounters counters) {}
