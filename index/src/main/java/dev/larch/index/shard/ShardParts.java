package dev.larch.index.shard;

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
