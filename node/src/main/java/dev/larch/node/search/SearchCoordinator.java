package dev.larch.node.search;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.concurrent.RequestMemory;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Settings;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.search.SearchTargets.Target;
import dev.larch.node.search.shards.SearchCalls;
import dev.larch.node.search.shards.SearchSettings;
import dev.larch.script.ScriptEngine;
import dev.larch.search.aggs.AggregationRequests;
import dev.larch.search.hits.Hit;
import dev.larch.search.request.CollapseRequest;
import dev.larch.search.request.SearchRequest;
import java.time.Clock;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Runs searches whose shards are known, within the cluster's limits. */
public final class SearchCoordinator {
    private static final int MAX_SHARDS_AT_ONCE = 256;

    private final ClusterService service;
    private final ShardCalls shardCalls;
    private final NodeCalls nodeCalls;
    private final FanOut fanOut;
    private final ScriptEngine scripts;
    private final MemoryBreaker breaker;
    private final Clock clock;
    private final Scheduler scheduler;

    public SearchCoordinator(
            ClusterService service,
            ShardCalls shardCalls,
            NodeCalls nodeCalls,
            FanOut fanOut,
            ScriptEngine scripts,
            MemoryBreaker breaker,
            Clock clock,
            Scheduler scheduler) {
        this.service = service;
        this.shardCalls = shardCalls;
        this.nodeCalls = nodeCalls;
        this.fanOut = fanOut;
        this.scripts = scripts;
        this.breaker = breaker;
        this.clock = clock;
        this.scheduler = scheduler;
    }

    /**
     * Finds the shards and searches them.
     *
     * @param innerSearch runs a search for the documents of a collapsed group
     */
    SearchResponse search(
            SearchRequest request,
            SearchOptions options,
            Supplier<List<Target>> findTargets,
            Function<SearchRequest, SearchResponse> innerSearch) {
        long startNanos = scheduler.nanos();
        List<Target> targets = findTargets.get();
        Settings settings = service.settings();
        long limit = SearchSettings.SHARD_COUNT_LIMIT.get(settings);
        if (targets.size() > limit) {
            throw LarchException.illegalArgument("Trying to query " + targets.size() + " shards, which is over the "
                    + "limit of " + limit + " that [" + SearchSettings.SHARD_COUNT_LIMIT.key() + "] sets");
        }
        boolean allowPartial = options.allowPartialResults() == null
                ? SearchSettings.ALLOW_PARTIAL_RESULTS.get(settings)
                : options.allowPartialResults();
        UnaryOperator<List<Hit>> expand = page -> expandGroups(page, request, innerSearch);
        LongSupplier took = () -> SearchResponse.toTook(scheduler.nanos() - startNanos);
        return MigrationWatch.untilConsistent(scheduler, migrations -> {
            SearchRun run = new SearchRun(
                    request,
                    options,
                    targets,
                    rounds(options),
                    new ResultMerger(nodeCalls, fanOut),
                    aggregationMerger(request.aggregations(), settings),
                    migrations);
            return RequestMemory.step(breaker, "<search>", () -> run.run(clock.millis(), allowPartial, expand, took));
        });
    }

    <T, R> List<R> runAll(List<T> searches, int atOnce, Function<T, R> search) {
        return fanOut.map(searches, atOnce, search);
    }

    private ShardRounds rounds(SearchOptions options) {
        ShardRounds.Copies copies = new ShardRounds.Copies() {
            @Override
            public <R> ShardOutcome<R> ask(ShardId shard, Call<R> call) {
                return ShardOutcome.onBestCopy(
                        shardCalls, shard, options.preference(), call, SearchCoordinator.this::release);
            }
        };
        long wanted = (long) options.maxConcurrentShardRequests()
                * service.state().nodes().size();
        return new ShardRounds(fanOut, copies, Math.clamp(wanted, 1, MAX_SHARDS_AT_ONCE), options.batchedReduceSize());
    }

    private void release(Object unused) {
        if (unused instanceof SearchCalls.Found found && found.heldAs() != null) {
            nodeCalls.send(found.nodeId(), new SearchCalls.Release(List.of(found.heldAs())));
        }
    }

    private @Nullable AggregationMerger aggregationMerger(@Nullable AggregationRequests requests, Settings settings) {
        return requests == null
                ? null
                : new AggregationMerger(requests, breaker, scripts, SearchSettings.MAX_BUCKETS.get(settings));
    }

    private List<Hit> expandGroups(
            List<Hit> page, SearchRequest request, Function<SearchRequest, SearchResponse> search) {
        CollapseRequest collapse = request.collapse();
        if (collapse == null || collapse.expansions().isEmpty()) {
            return page;
        }
        return new GroupExpansion(request, collapse, search).expand(page, fanOut);
    }
}
