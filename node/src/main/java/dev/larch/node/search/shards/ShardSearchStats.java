package dev.larch.node.search.shards;

import java.util.Map;

/** The statistics of searching one shard copy, since it was opened. */
public record ShardSearchStats(
        long openContexts,
        SearchCounts counts,
        Map<String, SearchCounts> groups,
        CacheUse requestCache,
        CacheUse queryCache) {
    public static final ShardSearchStats ZERO =
            new ShardSearchStats(0, SearchCounts.ZERO, Map.of(), CacheUse.ZERO, CacheUse.ZERO);

    /** A shard's use of a cache. It holds {@code added - evictions} entries. */
    public record CacheUse(long bytes, long hits, long misses, long added, long evictions) {
        static final CacheUse ZERO = new CacheUse(0, 0, 0, 0, 0);
    }
}
