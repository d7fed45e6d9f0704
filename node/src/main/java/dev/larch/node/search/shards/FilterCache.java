package dev.larch.node.search.shards;

import dev.larch.common.settings.Settings;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.LRUQueryCache;
import org.apache.lucene.search.Query;

/** The node's cache of the matches of recurring filters, by segment, with its use counted for each shard. */
final class FilterCache extends LRUQueryCache {
    private final Map<Object, CacheCounters> owners = new ConcurrentHashMap<>();

    FilterCache(Settings settings) {
        super(SearchSettings.QUERY_CACHE_COUNT.get(settings), SearchSettings.QUERY_CACHE_SIZE.get(settings));
    }

    /** Has the use of these segments counted for their shard, until they close. */
    void attribute(IndexReader reader, CacheCounters counters) {
        for (LeafReaderContext leaf : reader.leaves()) {
            IndexReader.CacheHelper core = leaf.reader().getCoreCacheHelper();
            if (core != null
                    && !owners.containsKey(core.getKey())
                    && owners.putIfAbsent(core.getKey(), counters) == null) {
                core.addClosedListener(key -> {
                    clearCoreCacheKey(key);
                    owners.remove(key);
                });
            }
        }
    }

    void clear(CacheCounters shard) {
        owners.forEach((core, owner) -> {
            if (owner == shard) {
                clearCoreCacheKey(core);
            }
        });
    }

    @Override
    protected void onHit(Object core, Query query) {
        super.onHit(core, query);
        count(core, CacheCounters::hit);
    }

    @Override
    protected void onMiss(Object core, Query query) {
        super.onMiss(core, query);
        count(core, CacheCounters::miss);
    }

    @Override
    protected void onDocIdSetCache(Object core, long bytes) {
        super.onDocIdSetCache(core, bytes);
        count(core, counters -> counters.add(bytes));
    }

    @Override
    protected void onDocIdSetEviction(Object core, int entries, long bytes) {
        super.onDocIdSetEviction(core, entries, bytes);
        count(core, counters -> counters.remove(entries, bytes));
    }

    private void count(Object core, Consumer<CacheCounters> event) {
        CacheCounters counters = owners.get(core);
        if (counters != null) {
            event.accept(counters);
        }
    }
}
