package dev.larch.node.search.shards;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.LocalShards;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.concurrent.Ticker;
import dev.larch.common.settings.Settings;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.readers.ShardSearcher;
import dev.larch.index.shard.stats.WorkTotals;
import dev.larch.script.ScriptEngine;
import dev.larch.search.cache.SearchCaches;
import dev.larch.search.shard.IndexSearchSettings;
import dev.larch.search.shard.SearchEnvironment;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What this node keeps between the searches of its shards: their caches and statistics. Thread-safe. */
public final class ShardSearches {
    private final ClusterService service;
    private final WorkTotals totals;
    private final MemoryBreaker breaker;
    private final Ticker ticker;
    private final ScriptEngine scripts;
    private final HeldSearches held;
    private final Map<ShardId, ShardActivity> activities = new ConcurrentHashMap<>();
    private final SearchCaches caches = new SearchCaches();
    private final FilterCache filterCache;
    private volatile @Nullable RequestCache requestCache;

    public ShardSearches(
            ClusterService service,
            LocalShards localShards,
            HeldSearches held,
            ScriptEngine scripts,
            MemoryBreaker breaker,
            Ticker ticker) {
        this.service = service;
        this.totals = localShards.resources().totals();
        this.held = held;
        this.scripts = scripts;
        this.breaker = breaker;
        this.ticker = ticker;
        this.filterCache = new FilterCache(service.settings());
        localShards.addCloseListener(this::forget);
        localShards.resources().onRefreshed(caches.globalOrdinals()::warm);
    }

    public SearchCaches caches() {
        return caches;
    }

    /** The statistics of a copy on this node. */
    public ShardSearchStats stats(ShardId shard) {
        ShardActivity activity = activities.get(shard);
        return activity == null ? ShardSearchStats.ZERO : activity.snapshot(held.countOn(shard));
    }

    /** Empties the caches of a copy on this node. */
    public void clearCaches(ShardId shard, boolean filters, boolean requests) {
        ShardActivity activity = activities.get(shard);
        RequestCache results = requestCache;
        if (activity != null && filters) {
            filterCache.clear(activity.queryCache());
        }
        if (activity != null && requests && results != null) {
            results.clear(activity.requestCache());
        }
    }

    /** What searching a view of one of this node's shards needs. */
    public SearchEnvironment environment(ShardSearcher view) {
        ShardActivity activity = activityOf(view);
        boolean cached = IndexSearchSettings.QUERY_CACHE.get(view.schema().settings());
        if (cached) {
            filterCache.attribute(view.reader(), activity.queryCache());
        }
        Settings settings = service.settings();
        return new SearchEnvironment(
                service.localNode().id(),
                settings,
                scripts,
                breaker,
                caches,
                cached ? filterCache : null,
                activity.cachingPolicy(),
                SearchSettings.DEFAULT_TIMEOUT.get(settings));
    }

    ShardActivity activityOf(ShardSearcher view) {
        return activities.computeIfAbsent(view.shardId(), this::newActivity);
    }

    private ShardActivity newActivity(ShardId shard) {
        ShardActivity activity = new ShardActivity(ticker);
        totals.open(activity, shard.indexName(), activity::totals);
        return activity;
    }

    /** Made on first use, which keeps its library out of start-up. */
    synchronized RequestCache requestCache() {
        RequestCache cache = requestCache;
        if (cache == null) {
            cache = new RequestCache(SearchSettings.REQUEST_CACHE_SIZE.get(service.settings()));
            requestCache = cache;
        }
        return cache;
    }

    /** A scroll outlives the move of its copy to another node, but not the end of its index. */
    private void forget(ShardId shard) {
        clearCaches(shard, true, true);
        ShardActivity activity = activities.remove(shard);
        if (activity != null) {
            totals.close(activity);
        }
        IndexMetadata index = service.state().index(shard.indexName(), shard.indexUuid());
        if (index == null || index.closed()) {
            held.freeIf(search -> search.shard().equals(shard));
        }
    }
}
