package dev.larch.node.search.shards;

import java.util.concurrent.atomic.LongAdder;

/** Counts one shard's use of a cache. Thread-safe. */
final class CacheCounters {
    private final LongAdder bytes = new LongAdder();
    private final LongAdder hits = new LongAdder();
    private final LongAdder misses = new LongAdder();
    private final LongAdder added = new LongAdder();
    private final LongAdder evictions = new LongAdder();

    void hit() {
        hits.increment();
    }

    void miss() {
        misses.increment();
    }

    void add(long entryBytes) {
        added.increment();
        bytes.add(entryBytes);
    }

    void remove(long evicted, long entryBytes) {
        evictions.add(evicted);
        bytes.add(-entryBytes);
    }

    ShardSearchStats.CacheUse snapshot() {
        return new ShardSearchStats.CacheUse(bytes.sum(), hits.sum(), misses.sum(), added.sum(), evictions.sum());
    }
}
