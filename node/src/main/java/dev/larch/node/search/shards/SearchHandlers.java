package dev.larch.node.search.shards;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.shards.ShardCopy;
import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.RequestMemory;
import dev.larch.common.error.ErrorCode;
import dev.larch.index.shard.readers.ShardSearcher;
import dev.larch.node.search.shards.SearchCalls.Answered;
import dev.larch.node.search.shards.SearchCalls.Ask;
import dev.larch.node.search.shards.SearchCalls.Fetch;
import dev.larch.node.search.shards.SearchCalls.Found;
import dev.larch.node.search.shards.SearchCalls.NextPage;
import dev.larch.node.search.shards.SearchCalls.Page;
import dev.larch.node.search.shards.SearchCalls.Release;
import dev.larch.node.search.shards.SearchCalls.ReleaseScrolls;
import dev.larch.node.search.shards.SearchCalls.Search;
import dev.larch.node.search.shards.ShardActivity.Work;
import dev.larch.search.hits.Hit;
import dev.larch.search.request.SearchRequest;
import dev.larch.search.shard.Findings;
import dev.larch.search.shard.IndexSearchSettings;
import dev.larch.search.shard.QueryResult;
import dev.larch.search.shard.ShardSearch;
import dev.larch.search.shard.SlowSearchLog;
import dev.larch.search.sort.Rank;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.apache.lucene.search.IndexSearcher;
import org.jspecify.annotations.Nullable;

/** Serves the {@link SearchCalls} on this node's shards. */
public final class SearchHandlers {
    private final ShardSearches shards;
    private final HeldSearches held;
    private final ClusterService service;
    private final MemoryBreaker breaker;
    private final Clock clock;

    public SearchHandlers(
            ShardSearches shards, HeldSearches held, ClusterService service, MemoryBreaker breaker, Clock clock) {
        this.shards = shards;
        this.held = held;
        this.service = service;
        this.breaker = breaker;
        this.clock = clock;
    }

    public void register(ShardCalls shardCalls, NodeCalls nodeCalls) {
        shardCalls.register(Search.class, Pool.SEARCH, (call, copy) -> counted(() -> search(call, copy)));
        shardCalls.register(Ask.class, Pool.SEARCH, this::answer);
        nodeCalls.register(Fetch.class, Pool.SEARCH, call -> counted(() -> fetch(call)));
        nodeCalls.register(NextPage.class, Pool.SEARCH, call -> counted(() -> nextPage(call)));
        nodeCalls.register(Release.class, Pool.VIRTUAL, this::release);
        nodeCalls.register(ReleaseScrolls.class, Pool.VIRTUAL, _ -> releaseScrolls());
    }

    private <R> R counted(Supplier<R> work) {
        return RequestMemory.step(breaker, "<search>", work);
    }

    private Integer release(Release call) {
        return (int) call.heldAs().stream().filter(held::freeOwn).count();
    }

    /** Holds the search if more calls will come for it, and else releases it. */
    private Found search(Search call, ShardCopy copy) {
        HeldSearch search = open(call, copy.shard().acquireSearcher());
        SearchRequest request = call.query().request();
        boolean handedOver = false;
        try {
            if (call.maySkip() && !search.search().canMatch()) {
                return new Found(
                        service.localNode().id(),
                        search.shard(),
                        null,
                        QueryResult.NOTHING,
                        null,
                        true,
                        search.migratedAt());
            }
            QueryResult result =
                    timed(request.onlySuggests() ? Work.SUGGEST : Work.QUERY, search, _ -> query(call, search));
            RequestMemory.current().add(QueryResult.heapBytesOf(result.ranks()), "<search>");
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
            ShardSearch search = new ShardSearch(view, call.query(), shards.environment(view), call.nowMillis());
            Duration keepAlive = call.keepAlive() == null
                    ? SearchSettings.DEFAULT_KEEP_ALIVE.get(service.settings())
                    : call.keepAlive();
            opened = new HeldSearch(view, search, call.query(), shards.activityOf(view), keepAlive);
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
                ? shards.requestCache()
                        .query(
                                search.search(),
                                search.view(),
                                call.query(),
                                search.activity().requestCache())
                : search.search().query();
    }

    private Found found(HeldSearch search, @Nullable String heldAs, QueryResult result, @Nullable List<Hit> hits) {
        return new Found(service.localNode().id(), search.shard(), heldAs, result, hits, false, search.migratedAt());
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
                && call.query().findings() == null
                && view.visibility(call.nowMillis()) == null;
    }

    private Answered answer(Ask call, ShardCopy copy) {
        try (ShardSearcher view = copy.shard().acquireSearcher()) {
            ShardSearch search = new ShardSearch(view, call.query(), shards.environment(view), call.nowMillis());
            return new Answered(view.shardId(), Findings.of(call.questions(), search), view.migratedAt());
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
            QueryResult result = timed(Work.QUERY, search, _ -> search.nextPage(clock.millis()));
            List<Hit> hits = call.fetchNow() ? fetch(search, result.ranks()) : null;
            return new Page(
                    found(search, call.heldAs(), result, hits),
                    search.query().request().hits(),
                    search.expiredUnread(result, clock.millis()));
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
}
