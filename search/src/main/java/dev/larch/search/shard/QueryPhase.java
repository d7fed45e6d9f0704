package dev.larch.search.shard;

import dev.larch.search.collect.BlockOrderedSort;
import dev.larch.search.collect.CollapsingCollector;
import dev.larch.search.collect.CountShortcut;
import dev.larch.search.collect.CountingCollector;
import dev.larch.search.collect.GateCollector;
import dev.larch.search.collect.MaxScoreCollector;
import dev.larch.search.collect.Scores;
import dev.larch.search.collect.TallyingCollector;
import dev.larch.search.hits.Total;
import dev.larch.search.query.QueryContext;
import dev.larch.search.request.CollapseRequest;
import dev.larch.search.request.SearchRequest;
import dev.larch.search.scan.Matching;
import dev.larch.search.scan.SearchBudget;
import dev.larch.search.sort.Rank;
import dev.larch.search.sort.ShardSort;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.search.Collector;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MultiCollector;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.SortField;
import org.apache.lucene.search.TopDocs;
import org.apache.lucene.search.TopDocsCollector;
import org.apache.lucene.search.Weight;
import org.jspecify.annotations.Nullable;

/**
 * Finds one shard's best documents and counts its matches, while it feeds the aggregations. Where nothing ties these
 * three together, each takes its own quickest way; otherwise one pass serves them all.
 */
final class QueryPhase {
    private final SearchRequest request;
    private final QueryContext context;
    private final IndexSearcher searcher;
    private final Query query;
    private final ShardSort sort;
    private final SearchBudget budget;
    private final ShardProfile profile;
    private final Wanted wanted;
    private @Nullable Total total;
    private List<Rank> ranks = List.of();
    private float maxScore = Float.NaN;
    private @Nullable Boolean terminatedEarly;

    /** The best {@code size} documents behind {@code after}, and the number of matches up to {@code countLimit}. */
    record Wanted(int size, @Nullable Rank after, int countLimit) {}

    /** The query must be rewritten. */
    QueryPhase(
            SearchRequest request,
            QueryContext context,
            Query query,
            ShardSort sort,
            Wanted wanted,
            SearchBudget budget,
            ShardProfile profile) {
        this.request = request;
        this.context = context;
        this.searcher = context.requireSearcher();
        this.query = query;
        this.sort = sort;
        this.wanted = wanted;
        this.budget = budget;
        this.profile = profile;
    }

    @Nullable
    Total total() {
        return wanted.countLimit == SearchRequest.COUNT_NONE ? null : total;
    }

    List<Rank> ranks() {
        return ranks;
    }

    /** Only set where scores are tracked beside a sort. */
    float trackedMaxScore() {
        return maxScore;
    }

    @Nullable
    Boolean terminatedEarly() {
        return terminatedEarly;
    }

    void run(@Nullable Collector aggregations, @Nullable Query postFilter) throws IOException {
        boolean gated = postFilter != null || request.minScore() != null || request.terminateAfter() > 0;
        boolean twiceIsDear = aggregations != null && wanted.size > 0 && !CountShortcut.isCheap(query);
        if (gated || twiceIsDear || request.collapse() != null || tracksScores() || request.profile()) {
            runTogether(aggregations, postFilter);
            return;
        }
        if (aggregations != null) {
            TallyingCollector tally = new TallyingCollector(aggregations);
            Matching.run(searcher, query, tally, budget);
            total = tally.total();
        }
        if (wanted.size > 0) {
            rank();
        } else if (countLimit() >= 0) {
            CountingCollector counter = new CountingCollector(countLimit(), true);
            Matching.run(searcher, query, counter, budget);
            total = counter.total();
        }
    }

    private boolean tracksScores() {
        return request.hits().trackScores() && (!sort.byRelevance() || request.collapse() != null);
    }

    /** How far matches still have to be counted; negative if not at all. */
    private int countLimit() {
        return total == null ? wanted.countLimit : SearchRequest.COUNT_NONE;
    }

    private void rank() throws IOException {
        SortField key = sort.onlyWholeNumberKey();
        if (key != null && wanted.after == null && BlockOrderedSort.suits(searcher, key.getField(), query)) {
            BlockOrderedSort blocks = new BlockOrderedSort(key.getField(), key.getReverse(), wanted.size);
            blocks.run(searcher, query, countLimit(), budget);
            ranks = blocks.ranks();
            total = Objects.requireNonNullElse(total, blocks.total());
            return;
        }
        Query prepared = CountShortcut.withTermsLookedUp(query, searcher);
        if (countLimit() >= 0) {
            total = CountShortcut.of(prepared, searcher, countLimit());
        }
        TopDocsCollector<?> collector = sort.newCollector(wanted.size, wanted.after, Math.max(0, countLimit()));
        Matching.run(searcher, prepared, collector, budget);
        TopDocs found = collector.topDocs();
        ranks = sort.ranks(found);
        total = Objects.requireNonNullElse(total, Total.of(found.totalHits));
    }

    private void runTogether(@Nullable Collector aggregations, @Nullable Query postFilter) throws IOException {
        Collector ranking = rankingCollector();
        Collector all = profile.timed(ranking, wanted.size == 0 ? "search_count" : "search_top_hits", List.of());
        MaxScoreCollector scores = new MaxScoreCollector();
        if (tracksScores()) {
            all = both(all, profile.timed(scores, "search_max_score", List.of()));
        }
        Weight filter = postFilter == null
                ? null
                : searcher.createWeight(searcher.rewrite(postFilter), ScoreMode.COMPLETE_NO_SCORES, 1);
        if (filter != null) {
            all = profile.timed(GateCollector.filtering(all, filter), "search_post_filter", List.of(all));
        }
        if (aggregations != null) {
            all = both(all, profile.timed(aggregations, "aggregation", List.of()));
        }
        GateCollector.Capped cap = null;
        if (request.terminateAfter() > 0) {
            cap = new GateCollector.Capped(all, request.terminateAfter(), filter);
            all = profile.timed(cap, "search_terminate_after_count", List.of(all));
        }
        if (request.minScore() != null) {
            all = profile.timed(
                    GateCollector.scoringAtLeast(all, request.minScore()), "search_min_score", List.of(all));
        }
        Matching.run(searcher, query, all, budget);
        terminatedEarly = cap == null ? null : cap.reached();
        readResults(ranking);
        if (tracksScores()) {
            maxScore = scores.maxScore();
            ranks = Scores.of(ranks, query, searcher);
        }
    }

    private Collector both(Collector first, Collector second) {
        return profile.timed(MultiCollector.wrap(first, second), "search_multi", List.of(first, second));
    }

    private Collector rankingCollector() {
        CollapseRequest collapse = request.collapse();
        CollapseKeys keys = collapse == null ? null : new CollapseKeys(collapse, context);
        int countLimit = request.terminateAfter() > 0 ? SearchRequest.COUNT_ALL : Math.max(0, wanted.countLimit);
        if (wanted.size == 0) {
            return new CountingCollector(countLimit, false);
        }
        return keys == null
                ? sort.newCollector(wanted.size, wanted.after, countLimit)
                : new CollapsingCollector(sort.lucene(), wanted.size, keys);
    }

    private void readResults(Collector ranking) {
        if (ranking instanceof CountingCollector counter) {
            total = counter.total();
        } else if (ranking instanceof CollapsingCollector groups) {
            total = groups.total();
            ranks = groups.ranks().stream()
                    .map(rank -> sort.rank(rank.doc(), rank.keys(), rank.group()))
                    .toList();
        } else {
            TopDocs found = ((TopDocsCollector<?>) ranking).topDocs();
            total = Total.of(found.totalHits);
            ranks = sort.ranks(found);
        }
    }
}
