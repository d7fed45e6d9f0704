package dev.larch.node.search.shards;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.shards.ShardCopy;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.RequestMemory;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.settings.Settings;
import dev.larch.index.shard.ShardId;
import dev.larch.index.shard.ShardSearcher;
import dev.larch.index.shard.WorkTotals;
import dev.larch.node.core.NodeCore;
import dev.larch.node.search.shards.SearchCalls.Fetch;
import dev.larch.node.search.shards.SearchCalls.Found;
import dev.larch.node.search.shards.SearchCalls.NextPage;
import dev.larch.node.search.shards.SearchCalls.Page;
import dev.larch.node.search.shards.SearchCalls.Release;
import dev.larch.node.search.shards.SearchCalls.ReleaseScrolls;
import dev.larch.node.search.shards.SearchCalls.Search;
import dev.larch.node.search.shards.SearchCalls.TakeCensus;
import dev.larch.node.search.shards.ShardActivity.Work;
import dev.larch.script.ScriptEngine;
import dev.larch.search.cache.SearchCaches;
import dev.larch.search.hits.Hit;
import dev.larch.search.request.SearchRequest;
import dev.larch.search.shard.IndexSearchSettings;
import dev.larch.search.shard.QueryResult;
import dev.larch.search.shard.SearchEnvironment;
import dev.larch.search.shard.ShardSearch;
import dev.larch.search.shard.SlowSearchLog;
import dev.larch.search.shard.TermCensus;
import dev.larch.search.sort.Rank;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.lucene.search.IndexSearcher;
import org.jspecify.annotations.Nullable;

/** Serves the {@link SearchCalls} on this node's shards, and keeps their caches and statistics. */
public final class ShardSearches implements AutoCloseable {
    private final NodeCore core;
    private final ScriptEngine scripts;
    private final HeldSearches held;
    private final Map<ShardId, ShardActivity> activities = new ConcurrentHashMap<>();
    private final SearchCaches caches = new SearchCaches();
    private final FilterCache filterCache;
    private volatile @Nullable RequestCache requestCache;

    public ShardSearches(NodeCore core, ScriptEngine scripts) {
        this.core = core;
        this.scripts = scripts;
        this.held = new HeldSearches(core);
        this.filterCache = new FilterCache(core.settings());
        ShardCalls shardCalls = core.cluster().shardCalls();
        shardCalls.register(Search.class, Pool.SEARCH, (call, copy) -> counted(() -> search(call, copy)));
        shardCalls.register(TakeCensus.class, Pool.SEARCH, this::census);
        NodeCalls nodeCalls = core.cluster().nodeCalls();
        nodeCalls.register(Fetch.class, Pool.SEARCH, call -> counted(() -> fetch(call)));
        nodeCalls.register(NextPage.class, Pool.SEARCH, call -> counted(() -> nextPage(call)));
        nodeCalls.register(Release.class, Pool.VIRTUAL, this::release);
        nodeCalls.register(ReleaseScrolls.class, Pool.VIRTUAL, _ -> releaseScrolls());
        core.cluster().localShards().addCloseListener(this::forget);
        core.cluster().localShards().resources().onRefreshed(caches.globalOrdinals()::warm);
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
        Settings settings = core.currentSettings();
        return new SearchEnvironment(
                core.nodeId(),
                settings,
                scripts,
                core.requestBreaker(),
                caches,
                cached ? filterCache : null,
                activity.cachingPolicy(),
                SearchSettings.DEFAULT_TIMEOUT.get(settings));
    }

    private <R> R counted(Supplier<R> work) {
        return RequestMemory.step(core.requestBreaker(), "<search>", work);
    }

    private Integer release(Release call) {
        return (int) call.heldAs().stream().filter(held::freeOwn).count();
    }

    private ShardActivity activityOf(ShardSearcher view) {
        return activities.computeIfAbsent(view.shardId(), this::newActivity);
    }

    private ShardActivity newActivity(ShardId shard) {
        ShardActivity activity = new ShardActivity();
        totals().open(activity, shard.indexName(), activity::totals);
        return activity;
    }

    private WorkTotals totals() {
        return core.cluster().localShards().resources().totals();
    }

    /** Holds the search if more calls will come for it, and else releases it. */
    private Found search(Search call, ShardCopy copy) {
        HeldSearch search = open(call, copy.shard().acquireSearcher());
        SearchRequest request = call.query().request();
        boolean handedOver = false;
        try {
            if (call.maySkip() && !search.search().canMatch()) {
                return new Found(
                        core.nodeId(), search.shard(), null, QueryResult.NOTHING, null, true, search.migratedAt());
            }
            QueryResult result =
                    timed(request.onlySuggests() ? Work.SUGGEST : Work.QUERY, search, _ -> query(call, search));
            RequestMemory.current().add(result.heapBytesOfRanks(), "<search>");
            search.rememberFirstPage(result);
            List<Hit> hits = call.fetchNow() ? fetch(search, request.hits().page(result.ranks())) : null;
            handedOver =
                    call.query().scrolling() || (hits == null && !result.ranks().isEmpty());
            return found(search, handedOver ? held.hold(search) : null, result, hits);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        } finally {
            if (!handedOver) {
                search.release();
            }
        }
    }

    /** The result takes over the view; on a failure it is closed. */
    private HeldSearch open(Search call, ShardSearcher view) {
        HeldSearch opened = null;
        try {
            ShardSearch search = new ShardSearch(view, call.query(), environment(view), call.nowMillis());
            Duration keepAlive = call.keepAlive() == null
                    ? SearchSettings.DEFAULT_KEEP_ALIVE.get(core.currentSettings())
                    : call.keepAlive();
            opened = new HeldSearch(view, search, call.query(), activityOf(view), keepAlive);
            return opened;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        } finally {
            if (opened == null) {
                view.close();
            }
        }
    }

    private QueryResult query(Search call, HeldSearch search) throws IOException {
        return usesCache(call, search.view())
                ? requestCache()
                        .query(
                                search.search(),
                                search.view(),
                                call.query(),
                                search.activity().requestCache())
                : search.search().query();
    }

    private Found found(HeldSearch search, @Nullable String heldAs, QueryResult result, @Nullable List<Hit> hits) {
        return new Found(core.nodeId(), search.shard(), heldAs, result, hits, false, search.migratedAt());
    }

    private static boolean usesCache(Search call, ShardSearcher view) {
        SearchRequest request = call.query().request();
        boolean wanted = call.useCache() == null
                ? request.hits().size() == 0
                        && IndexSearchSettings.REQUEST_CACHE.get(view.schema().settings())
                : call.useCache();
        return wanted
                && !call.query().scrolling()
                && !request.profile()
                && request.rescores().isEmpty()
                && call.query().statistics() == null
                && view.visibility(call.nowMillis()) == null;
    }

    /** Made on first use, which keeps its library out of start-up. */
    private synchronized RequestCache requestCache() {
        RequestCache cache = requestCache;
        if (cache == null) {
            cache = new RequestCache(SearchSettings.REQUEST_CACHE_SIZE.get(core.settings()));
            requestCache = cache;
        }
        return cache;
    }

    private SearchCalls.Census census(TakeCensus call, ShardCopy copy) {
        try (ShardSearcher view = copy.shard().acquireSearcher()) {
            TermCensus counts = new ShardSearch(view, call.query(), environment(view), call.nowMillis()).census();
            return new SearchCalls.Census(view.shardId(), counts, view.migratedAt());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private List<Hit> fetch(Fetch call) {
        return held.use(call.heldAs(), search -> {
            if (!search.query().scrolling()) {
                held.free(call.heldAs());
            }
            return fetch(search, call.ranks());
        });
    }

    private List<Hit> fetch(HeldSearch search, List<Rank> ranks) throws IOException {
        return ranks.isEmpty() ? List.of() : timed(Work.FETCH, search, _ -> search.fetch(ranks));
    }

    private Page nextPage(NextPage call) {
        return held.use(call.heldAs(), search -> {
            if (call.keepAlive() != null) {
                search.keepFor(call.keepAlive());
            }
            QueryResult result =
                    timed(Work.QUERY, search, _ -> search.nextPage(core.clock().millis()));
            List<Hit> hits = call.fetchNow() ? fetch(search, result.ranks()) : null;
            return new Page(
                    found(search, call.heldAs(), result, hits),
                    search.query().request().hits(),
                    search.expiredUnread(result, core.clock().millis()));
        });
    }

    private static <R> R timed(Work work, HeldSearch search, HeldSearches.Use<R> step) throws IOException {
        SearchRequest request = search.query().request();
        ShardActivity.Running running = search.activity().begin(work, request.statsGroups());
        try {
            return step.apply(search);
        } catch (IndexSearcher.TooManyClauses failure) {
            throw ErrorCode.TOO_MANY_CLAUSES.error(String.valueOf(failure.getMessage()));
        } finally {
            (work == Work.FETCH ? SlowSearchLog.FETCH : SlowSearchLog.QUERY)
                    .note(running.end(), search.shard(), search.view().schema().settings(), request);
        }
    }

    private Integer releaseScrolls() {
        return held.freeIf(search -> search.query().scrolling() && search.belongsToCaller());
    }

    /** A scroll outlives the move of its copy to another node, but not the end of its index. */
    private void forget(ShardId shard) {
        clearCaches(shard, true, true);
        ShardActivity activity = activities.remove(shard);
        if (activity != null) {
            totals().close(activity);
        }
        IndexMetadata index = core.state().index(shard.indexName(), shard.indexUuid());
        if (index == null || index.closed()) {
            held.freeIf(search -> search.shard().equals(shard));
        }
    }

    @Override
    public void close() {
        held.close();
    }
}
