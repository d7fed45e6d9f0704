package dev.larch.node.search;

import dev.larch.common.concurrent.RequestMemory;
import dev.larch.node.core.NodeCore;
import dev.larch.node.search.SearchTargets.Target;
import dev.larch.node.search.shards.SearchCalls;
import dev.larch.node.search.shards.SearchCalls.Found;
import dev.larch.node.search.shards.SearchCalls.Search;
import dev.larch.node.search.shards.SearchCalls.TakeCensus;
import dev.larch.node.search.shards.SearchSettings;
import dev.larch.script.ScriptEngine;
import dev.larch.search.aggs.AggregationRequests;
import dev.larch.search.aggs.AggregationResults;
import dev.larch.search.aggs.ShardAggregationResults;
import dev.larch.search.hits.Hit;
import dev.larch.search.hits.Hits;
import dev.larch.search.request.SearchRequest;
import dev.larch.search.shard.ShardQuery;
import dev.larch.search.shard.TermCensus;
import dev.larch.search.sort.SortSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One search on the node that coordinates it: asks the shards, merges what they found, and has the page fetched. */
final class SearchRun {
    private static final int DEFAULT_PRE_FILTER_SHARDS = 128;

    private final MigrationWatch migrations;
    private final NodeCore core;
    private final ScriptEngine scripts;
    private final FanOut fanOut;
    private final SearchRequest request;
    private final SearchOptions options;
    private final List<Target> targets;
    private final long nowMillis;
    private final ResultMerger merger;

    private final List<ShardAggregationResults> aggregated = new ArrayList<>();
    private int reducePhases = 1;

    SearchRun(
            NodeCore core,
            ScriptEngine scripts,
            SearchRequest request,
            SearchOptions options,
            List<Target> targets,
            MigrationWatch migrations) {
        this.migrations = migrations;
        this.core = core;
        this.scripts = scripts;
        this.fanOut = new FanOut(core);

        this.request = request;
        this.options = options;
        this.targets = targets;
        this.nowMillis = core.clock().millis();
        this.merger = new ResultMerger(core.cluster().nodeCalls(), fanOut);
    }

    /** {@code expand} adds the inner hits of collapsed groups to the page. Returns null if it has to run again. */
    @Nullable
    SearchResponse run(long startNanos, UnaryOperator<List<Hit>> expand) {
        boolean scrolling = options.scroll() != null;
        boolean scan = options.searchType() == SearchType.SCAN;
        boolean fetchNow = targets.size() == 1 && !scan;
        boolean keep = false;
        try {
            query(fetchNow);
            if (migrations.sawMixture()) {
                return null;
            }
            merger.check(targets.size(), allowsPartialResults(), "query");
            List<Hit> page = fetchNow || scan
                    ? merger.fetchedHits()
                    : merger.fetchPage(request.hits(), request.collapse() != null);
            merger.check(targets.size(), allowsPartialResults(), "fetch");
            countRemoteResults();
            Hits hits = merger.hits(expand.apply(page), scrolling ? SearchRequest.COUNT_ALL : request.countUpTo());
            SearchResponse response = merger.response(
                    startNanos,
                    targets.size(),
                    scrolling ? new ScrollId(scan, merger.heldSearches()).encode() : null,
                    targets.isEmpty() ? new Hits(hits.total(), 0, List.of()) : hits,
                    reduceAggregations(),
                    reducePhases);
            keep = scrolling;
            return response;
        } finally {
            if (!keep) {
                merger.release(scrolling);
            }
        }
    }

    /** A search that is too large for the heap fails as a whole, or its result would depend on the load. */
    private boolean allowsPartialResults() {
        if (merger.lackedHeap()) {
            return false;
        }
        return options.allowPartialResults() == null
                ? SearchSettings.ALLOW_PARTIAL_RESULTS.get(core.currentSettings())
                : options.allowPartialResults();
    }

    /** Goes over the shards in batches, and after each drops the ranks that can no longer make the page. */
    private void query(boolean fetchNow) {
        TermCensus census =
                options.searchType() == SearchType.DFS_QUERY_THEN_FETCH && targets.size() > 1 ? census() : null;
        boolean maySkip = maySkip();
        boolean allSkipped = maySkip;
        int next = 0;
        while (next < targets.size()) {
            int room = options.batchedReduceSize() - (next == 0 ? 0 : 1);
            List<Target> batch = targets.subList(next, next + Math.min(room, targets.size() - next));
            next += batch.size();
            List<ShardOutcome<Found>> outcomes =
                    new ArrayList<>(fanOut.map(batch, atOnce(), target -> ask(target, census, fetchNow, maySkip)));
            allSkipped = allSkipped
                    && outcomes.stream()
                            .allMatch(outcome ->
                                    outcome.value() != null && outcome.value().skipped());
            if (allSkipped && next == targets.size()) {
                // Even an empty reply needs one shard's word on the shape of its aggregations.
                outcomes.set(0, ask(batch.getFirst(), census, fetchNow, false));
            }
            outcomes.forEach(this::add);
            countRemoteResults();
            if (next < targets.size()) {
                merger.keepOnlyBest(request.hits(), request.collapse() != null);
                reducePhases++;
            }
        }
    }

    private void countRemoteResults() {
        RequestMemory.current().add(merger.takeRemoteBytes(), "<shard_results>");
    }

    private void add(ShardOutcome<Found> outcome) {
        merger.add(outcome);
        Found found = outcome.value();
        if (found != null) {
            migrations.note(found.shard(), found.migratedAt());
        }
        if (found != null && found.result().aggregations() != null) {
            aggregated.add(found.result().aggregations());
        }
    }

    private ShardOutcome<Found> ask(Target target, @Nullable TermCensus census, boolean fetchNow, boolean maySkip) {
        ShardQuery query = census == null ? target.query() : target.query().withStatistics(census);
        Search call = new Search(query, nowMillis, fetchNow, options.scroll(), options.requestCache(), maySkip);
        return ShardOutcome.onBestCopy(core.cluster().shardCalls(), target.shard(), options.preference(), call);
    }

    /** A shard that fails here is left out of the sums, and reports its failure when it is searched. */
    private TermCensus census() {
        List<ShardOutcome<SearchCalls.Census>> outcomes = fanOut.map(
                targets,
                atOnce(),
                target -> ShardOutcome.onBestCopy(
                        core.cluster().shardCalls(),
                        target.shard(),
                        options.preference(),
                        new TakeCensus(target.query(), nowMillis)));
        List<SearchCalls.Census> taken = outcomes.stream()
                .map(ShardOutcome::value)
                .filter(Objects::nonNull)
                .toList();
        taken.forEach(census -> migrations.note(census.shard(), census.migratedAt()));
        return TermCensus.sum(taken.stream().map(SearchCalls.Census::counts).toList());
    }

    private boolean maySkip() {
        boolean byField =
                !request.hits().sort().isEmpty() && request.hits().sort().getFirst() instanceof SortSpec.ByField;
        int threshold =
                Objects.requireNonNullElse(options.preFilterShardSize(), byField ? 1 : DEFAULT_PRE_FILTER_SHARDS);
        return targets.size() > threshold
                && options.scroll() == null
                && request.suggesters().isEmpty()
                && (request.aggregations() == null || !request.aggregations().needsEveryShard());
    }

    private int atOnce() {
        return Math.clamp(
                (long) options.maxConcurrentShardRequests()
                        * core.state().nodes().size(),
                1,
                256);
    }

    private @Nullable AggregationResults reduceAggregations() {
        AggregationRequests requests = request.aggregations();
        if (requests == null || aggregated.isEmpty()) {
            return null;
        }
        int maxBuckets = SearchSettings.MAX_BUCKETS.get(core.currentSettings());
        return AggregationResults.finish(requests, aggregated, maxBuckets, scripts, options.totalsAsNumbers());
    }
}
