package dev.larch.search.fetch;

import dev.larch.search.collect.Scores;
import dev.larch.search.hits.Hit;
import dev.larch.search.hits.Hits;
import dev.larch.search.hits.HitsRequest;
import dev.larch.search.hits.TopHitsPlan;
import dev.larch.search.hits.Total;
import dev.larch.search.scan.Matching;
import dev.larch.search.scan.SearchBudget;
import dev.larch.search.sort.Rank;
import dev.larch.search.sort.ShardSort;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.TopDocs;
import org.apache.lucene.search.TopDocsCollector;
import org.jspecify.annotations.Nullable;

/** Ranks and fetches many small sets of documents alike: the buckets of an aggregation, or each hit's inner hits. */
final class PlannedHits implements TopHitsPlan {
    private static final long BYTES_PER_COLLECTOR = 512;
    private static final long BYTES_PER_READER = 3072;
    private static final long BYTES_PER_KEY = 48;

    private final HitsRequest request;
    private final FetchScope scope;
    private final ShardSort sort;
    private final HitFetcher fetcher;

    PlannedHits(HitsRequest request, FetchScope scope) {
        this.request = request;
        this.scope = scope;
        try {
            sort = new ShardSort(request.sort(), scope.context());
            fetcher = new HitFetcher(request.fetch(), sort, scope);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @Override
    public ScoreMode scoreMode() {
        return sort.lucene().needsScores() ? ScoreMode.COMPLETE : ScoreMode.COMPLETE_NO_SCORES;
    }

    @Override
    public TopDocsCollector<?> newCollector() {
        return sort.newCollector(window(), null, Integer.MAX_VALUE);
    }

    @Override
    public long collectorBytes() {
        long keys = sort.byRelevance() ? 0 : request.sort().size();
        return BYTES_PER_COLLECTOR + BYTES_PER_READER * keys + BYTES_PER_KEY * (1 + keys) * window();
    }

    private int window() {
        return Math.max(1, Math.max(request.window(), scope.rescored().window()));
    }

    @Override
    public Hits fetch(@Nullable TopDocsCollector<?> collector) throws IOException {
        return collector == null ? Hits.EMPTY : fetch(collector, scope.query(), 0);
    }

    /** The page of a query's matches. */
    Hits search(Query query) throws IOException {
        IndexSearcher searcher = scope.context().requireSearcher();
        TopDocsCollector<?> collector = newCollector();
        Matching.run(searcher, searcher.rewrite(scope.context().visibleOnly(query)), collector, SearchBudget.untimed());
        return fetch(collector, query, request.from());
    }

    private Hits fetch(TopDocsCollector<?> collector, Query scoring, int from) throws IOException {
        TopDocs found = collector.topDocs();
        List<Rank> ranks = scope.rescored().apply(sort.ranks(found));
        ranks = ranks.subList(0, Math.min(ranks.size(), request.window()));
        if (request.trackScores() && !sort.byRelevance()) {
            ranks = Scores.of(ranks, scoring, scope.context().requireSearcher());
        }
        float maxScore = Float.NaN;
        if (sort.byRelevance() || request.trackScores()) {
            for (Rank rank : ranks) {
                maxScore = Hits.higherScore(maxScore, rank.score());
            }
        }
        List<Hit> hits = fetcher.fetch(ranks.subList(Math.min(from, ranks.size()), ranks.size()));
        return new Hits(Total.of(found.totalHits), maxScore, hits);
    }
}
