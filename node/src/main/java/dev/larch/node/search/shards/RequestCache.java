package dev.larch.node.search.shards;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.RemovalCause;
import dev.larch.common.concurrent.RequestMemory;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.shard.readers.ShardSearcher;
import dev.larch.search.aggs.HeapSize;
import dev.larch.search.aggs.ShardAggregationResults;
import dev.larch.search.shard.QueryResult;
import dev.larch.search.shard.ShardQuery;
import dev.larch.search.shard.ShardSearch;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.lucene.index.IndexReader;
import org.jspecify.annotations.Nullable;

/** The node's cache of what shards found. An entry lasts until its shard shows something new. Thread-safe. */
final class RequestCache {
    private final Cache<Key, Entry> entries;
    private final Set<IndexReader.CacheKey> watchedViews = ConcurrentHashMap.newKeySet();

    /** The text is there because equal queries may still list their parts in another order. */
    private record Key(IndexReader.CacheKey view, IndexSchema schema, ShardQuery query, String text) {}

    private record Entry(QueryResult result, CacheCounters owner, int bytes) {}

    RequestCache(long maxBytes) {
        entries = Caffeine.newBuilder()
                .maximumWeight(maxBytes)
                .weigher((Key _, Entry entry) -> entry.bytes)
                .executor(Runnable::run)
                .removalListener((@Nullable Key _, @Nullable Entry entry, RemovalCause cause) -> {
                    if (entry != null) {
                        entry.owner.remove(cause.wasEvicted() ? 1 : 0, entry.bytes);
                    }
                })
                .build();
    }

    /** What the search finds, from the cache if it is there. */
    QueryResult query(ShardSearch search, ShardSearcher view, ShardQuery query, CacheCounters counters)
            throws IOException {
        IndexReader.CacheHelper lifetime = view.reader().getReaderCacheHelper();
        if (lifetime == null || !search.isRepeatable()) {
            return search.query();
        }
        Key key = new Key(
                lifetime.getKey(),
                view.schema(),
                query,
                query.request().source().toString());
        Entry known = entries.getIfPresent(key);
        if (known != null) {
            counters.hit();
            // The request holds them from here on, whatever the cache does, and gives the bytes back as it merges them.
            ShardAggregationResults aggregations = known.result.aggregations();
            RequestMemory.current().add(aggregations == null ? 0 : aggregations.bytes(), "<aggregations>");
            return known.result;
        }
        QueryResult result = search.query();
        if (search.isRepeatable()) {
            counters.miss();
            if (!result.timedOut()) {
                int bytes =
                        Math.clamp(HeapSize.of(query) + key.text.length() + HeapSize.of(result), 1, Integer.MAX_VALUE);
                counters.add(bytes);
                entries.put(key, new Entry(result, counters, bytes));
                dropWhenClosed(lifetime);
            }
        }
        return result;
    }

    private void dropWhenClosed(IndexReader.CacheHelper lifetime) {
        if (watchedViews.add(lifetime.getKey())) {
            lifetime.addClosedListener(closed -> {
                watchedViews.remove(closed);
                entries.asMap().keySet().removeIf(key -> key.view == closed);
            });
        }
    }

    void clear(CacheCounters shard) {
        entries.asMap().values().removeIf(entry -> entry.owner == shard);
    }
}
