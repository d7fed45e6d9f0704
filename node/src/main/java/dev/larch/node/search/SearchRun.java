package dev.larch.node.search;

import dev.larch.common.concurrent.RequestMemory;
import dev.larch.node.search.SearchTargets.Target;
import dev.larch.node.search.shards.SearchCalls.Found;
import dev.larch.node.search.shards.SearchCalls.Search;
import dev.larch.search.aggs.AggregationResults;
import dev.larch.search.aggs.ShardAggregationResults;
import dev.larch.search.hits.Hit;
import dev.larch.search.hits.Hits;
import dev.larch.search.request.SearchRequest;
import dev.larch.search.shard.Findings;
import dev.larch.search.shard.ShardQuery;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One search on the node that coordinates it: asks the shards, merges what they find, and has the page fetched. */
final class SearchRun {
    private final SearchRequest request;
    private final SearchOptions options;
    private final List<Target> targets;
    private final ShardRounds rounds;
    private final ResultMerger merger;
    private final @Nullable AggregationMerger aggregations;
    private final MigrationWatch migrations;

    /** How many results are held apart. Those that have been merged count as one. */
    private int unmerged;

    private int reducePhases = 1;
    private int skipped;

    /** {@code aggregations} is null if the request has none. */
    SearchRun(
            SearchRequest request,
            SearchOptions options,
            List<Target> targets,
            ShardRounds rounds,
            ResultMerger merger,
            @Nullable AggregationMerger aggregations,
            MigrationWatch migrations) {
        this.request = request;
        this.options = options;
        this.targets = targets;
        this.rounds = rounds;
        this.merger = merger;
        this.aggregations = aggregations;
        this.migrations = migrations;
    }

    /**
     * Returns null if it has to run again.
     *
     * @param allowPartial whether it may answer without the shards that have failed
     * @param expand adds the inner hits of collapsed groups to the page
     * @param took reads the milliseconds since the search began
     */
    @Nullable
    SearchResponse run(long nowMillis, boolean allowPartial, UnaryOperator<List<Hit>> expand, LongSupplier took) {
        boolean scrolling = options.scroll() != null;
        boolean scan = options.searchType() == SearchType.SCAN;
        boolean fetchNow = targets.size() == 1 && !scan;
        boolean keep = false;
        try {
            query(nowMillis, fetchNow);
            if (migrations.sawMixture()) {
                return null;
            }
            check(allowPartial, "query");
            List<Hit> page = fetchNow || scan
                    ? merger.fetchedHits()
                    : merger.fetchPage(request.hits(), request.collapse() != null);
            check(allowPartial, "fetch");
            countRemoteResults();
            Hits hits = merger.hits(expand.apply(page), scrolling ? SearchRequest.COUNT_ALL : request.countUpTo());
            AggregationResults aggregated =
                    aggregations == null ? null : aggregations.finish(options.totalsAsNumbers());
            SearchResponse response = merger.response(
                    took.getAsLong(),
                    merger.shards(targets.size(), skipped),
                    scrolling ? new ScrollId(scan, merger.heldSearches()).encode() : null,
                    targets.isEmpty() ? new Hits(hits.total(), 0, List.of()) : hits,
                    aggregated,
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
    private void check(boolean allowPartial, String phase) {
        merger.check(targets.size(), allowPartial && !merger.lackedHeap(), phase);
    }

    private void query(long nowMillis, boolean fetchNow) {
        FirstPhase first = FirstPhase.of(request, options, targets.size());
        Findings findings = first.run(rounds, targets, options.batchedReduceSize(), nowMillis, migrations);
        List<Target> remaining = findings == null
                ? targets
                : targets.stream()
                        .filter(target -> !findings.rulesOut(target.shard()))
                        .toList();
        Findings sent = findings == null ? null : findings.forQuery();
        skipped = targets.size() - remaining.size();
        rounds.askEach(remaining, target -> call(target, sent, nowMillis, fetchNow, first.skipsInQuery()), this::add);
        if (skipped > 0 && skipped == targets.size()) {
            // Even an empty reply needs one shard's word on the shape of its aggregations.
            skipped--;
            rounds.askEach(targets.subList(0, 1), target -> call(target, sent, nowMillis, fetchNow, false), this::add);
        }
    }

    private Search call(Target target, @Nullable Findings findings, long nowMillis, boolean fetchNow, boolean maySkip) {
        ShardQuery query = findings == null ? target.query() : target.query().with(findings);
        return new Search(query, nowMillis, fetchNow, options.scroll(), options.requestCache(), maySkip);
    }

    private void add(ShardOutcome<Found> outcome) {
        Found found = outcome.value();
        if (found == null) {
            merger.add(outcome);
            return;
        }
        migrations.note(found.shard(), found.migratedAt());
        if (found.skipped()) {
            assert found.heldAs() == null : "a shard that was skipped holds nothing";
            skipped++;
            return;
        }
        // First of all, so that the shard is let go even if what follows fails.
        merger.add(outcome);
        if (migrations.sawMixture()) {
            // Results under two mappings may not merge at all, and the search will run again.
            return;
        }
        countRemoteResults();
        if (unmerged == options.batchedReduceSize()
                && (aggregations != null || request.hits().size() > 0)) {
            mergeHeld();
        }
        ShardAggregationResults aggregated = found.result().aggregations();
        if (aggregations != null && aggregated != null) {
            aggregations.add(aggregated);
        }
        unmerged++;
    }

    private void mergeHeld() {
        unmerged = 1;
        reducePhases++;
        RequestMemory.current().remove(merger.keepOnlyBest(request.hits(), request.collapse() != null));
        if (aggregations != null) {
            aggregations.mergeHeld();
        }
    }

    private void countRemoteResults() {
        RequestMemory.current().add(merger.takeRemoteBytes(), "<shard_results>");
    }
}
