package dev.larch.search.shard;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.readers.ShardSearcher;
import dev.larch.search.aggs.AggregationRequests;
import dev.larch.search.aggs.ShardAggregationResults;
import dev.larch.search.aggs.ShardAggregations;
import dev.larch.search.collect.ClusteredRanges;
import dev.larch.search.fetch.FetchScope;
import dev.larch.search.fetch.HitFetcher;
import dev.larch.search.hits.Hit;
import dev.larch.search.hits.HitsRequest;
import dev.larch.search.hits.TopHitsSource;
import dev.larch.search.hits.Total;
import dev.larch.search.query.InnerHitsDefinition;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.request.CollapseRequest;
import dev.larch.search.request.ScrollSlice;
import dev.larch.search.request.SearchRequest;
import dev.larch.search.scan.SearchBudget;
import dev.larch.search.sort.Rank;
import dev.larch.search.sort.ShardSort;
import dev.larch.search.suggest.Suggestions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.Explanation;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/**
 * One search on one view of a shard, from the query to the last fetch or page. The caller keeps the view open, and
 * lets one thread at a time use this.
 */
public final class ShardSearch {
    private final ShardSearcher view;
    private final ShardQuery shardQuery;
    private final SearchRequest request;
    private final SearchEnvironment environment;
    private final IndexSearcher searcher;
    private final QueryContext context;
    private final Query userQuery;
    private final Query filteredQuery;
    private final @Nullable Query postFilter;
    private final ShardSort sort;
    private final Rescoring rescoring;
    private @Nullable HitFetcher fetcher;

    /** Builds the queries and the sort, so most mistakes in a request show here. */
    public ShardSearch(ShardSearcher view, ShardQuery shardQuery, SearchEnvironment environment, long nowMillis)
            throws IOException {
        this.view = view;
        this.shardQuery = shardQuery;
        this.request = shardQuery.request();
        this.environment = environment;
        SearchLimits.check(shardQuery, view.schema().settings());
        searcher = newSearcher();
        context = environment.contextFor(view, searcher, nowMillis).withAliases(shardQuery.aliases());
        Query given = request.query() == null ? LuceneQueries.all() : context.toQuery(request.query());
        userQuery = shardQuery.boost() == 1 ? given : new BoostQuery(given, shardQuery.boost());
        filteredQuery = context.rootsOnly(withFilters(userQuery));
        postFilter = request.postFilter() == null ? null : context.toQuery(request.postFilter());
        sort = new ShardSort(request.hits().sort(), context);
        rescoring = new Rescoring(request.rescores(), context);
    }

    private IndexSearcher newSearcher() {
        Findings findings = shardQuery.findings();
        TermCensus census = findings == null ? null : findings.answerTo(new TermCensusQuestion());
        IndexSearcher created;
        if (request.profile()) {
            created = Objects.requireNonNullElse(census, TermCensus.sum(List.of()))
                    .profilingSearcher(view.reader());
        } else {
            created = census == null ? new IndexSearcher(view.reader()) : census.searcher(view.reader());
        }
        created.setSimilarity(view.schema().similarity());
        created.setQueryCache(request.profile() ? null : environment.queryCache());
        created.setQueryCachingPolicy(environment.cachingPolicy());
        return created;
    }

    private Query withFilters(Query query) {
        Query filtered = query;
        for (QuerySpec filter : shardQuery.filters()) {
            filtered = LuceneQueries.filtered(filtered, context.toQuery(filter));
        }
        ScrollSlice slice = shardQuery.slice();
        return slice == null ? filtered : LuceneQueries.filtered(filtered, new SliceQuery(slice, context));
    }

    ShardId shardId() {
        return view.shardId();
    }

    /** This shard's share of the statistics that the search's scores depend on. */
    TermCensus census() throws IOException {
        List<Query> queries = new ArrayList<>(rescoring.queries());
        queries.add(userQuery);
        return TermCensus.take(searcher, queries);
    }

    /** False if the index's bounds alone show that nothing matches. */
    public boolean canMatch() throws IOException {
        return !(searcher.rewrite(filteredQuery) instanceof MatchNoDocsQuery);
    }

    /** Why a document scores as it does, or does not match. */
    public Explanation explain(int doc) throws IOException {
        return searcher.explain(withFilters(userQuery), doc);
    }

    /** The query in Lucene's notation; if {@code rewritten}, as it runs on this shard. */
    public String describeQuery(boolean rewritten) throws IOException {
        return (rewritten ? searcher.rewrite(filteredQuery) : filteredQuery).toString();
    }

    /** Whether the same search of the same view will always give what it has given so far. */
    public boolean isRepeatable() {
        return context.isCacheable();
    }

    public QueryResult query() throws IOException {
        Suggestions suggestions = request.suggesters().isEmpty()
                ? null
                : Suggestions.run(request.suggesters(), context, this::fetchSuggested);
        if (request.onlySuggests()) {
            return new QueryResult(Total.ZERO, Float.NaN, List.of(), false, null, null, suggestions, null);
        }
        SearchBudget budget = budget();
        ShardProfile profile = new ShardProfile(searcher);
        Query query = runnableQuery();
        QueryPhase phase = new QueryPhase(request, context, query, sort, firstPage(), budget, profile);
        try (ShardAggregations aggregations = aggregations(query)) {
            phase.run(aggregations == null ? null : aggregations.collector(), postFilter);
            ShardAggregationResults aggregated = aggregations == null ? null : aggregations.result();
            List<Rank> ranks = rescoring.apply(phase.ranks());
            boolean scoreLeads = sort.byRelevance() && request.collapse() == null && !ranks.isEmpty();
            return new QueryResult(
                    phase.total(),
                    scoreLeads ? ranks.getFirst().score() : phase.trackedMaxScore(),
                    ranks.size() > request.hits().window()
                            ? ranks.subList(0, request.hits().window())
                            : ranks,
                    budget.timedOut(),
                    phase.terminatedEarly(),
                    aggregated,
                    suggestions,
                    request.profile()
                            ? profile.toJson(profileId(), aggregations == null ? List.of() : aggregations.profiles())
                            : null);
        }
    }

    /** The next page of a scroll, uncounted. Documents that have expired since it began are left out. */
    public QueryResult pageAfter(@Nullable Rank after, long nowMillis) throws IOException {
        SearchBudget budget = budget();
        context.onShard(view.shardId().number(), view.visibility(nowMillis));
        Query query = runnableQuery();
        QueryPhase.Wanted wanted =
                new QueryPhase.Wanted(atMostAll(request.hits().size()), after, SearchRequest.COUNT_NONE);
        QueryPhase phase = new QueryPhase(request, context, query, sort, wanted, budget, new ShardProfile(searcher));
        phase.run(null, postFilter);
        return new QueryResult(
                null, Float.NaN, phase.ranks(), budget.timedOut(), phase.terminatedEarly(), null, null, null);
    }

    /** The hits for ranks that this search gave, in the same order. */
    public List<Hit> fetch(List<Rank> ranks) throws IOException {
        if (ranks.isEmpty()) {
            return List.of();
        }
        if (fetcher == null) {
            fetcher = new HitFetcher(request.hits().fetch(), sort, scope(context.innerHits(), rescoring));
        }
        List<Hit> hits = fetcher.fetch(ranks);
        CollapseRequest collapse = request.collapse();
        return collapse == null
                ? hits
                : hits.stream()
                        .map(hit -> hit.withField(collapse.field(), hit.rank().group()))
                        .toList();
    }

    private Query runnableQuery() throws IOException {
        return ClusteredRanges.preferSkipping(searcher.rewrite(context.visibleOnly(filteredQuery)), view.reader());
    }

    private List<Hit> fetchSuggested(List<Rank> ranks) {
        try {
            FetchScope scope = scope(List.of(), FetchScope.Rescored.NEVER);
            return new HitFetcher(request.hits().fetch(), sort, scope).fetch(ranks);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private @Nullable ShardAggregations aggregations(Query query) throws IOException {
        AggregationRequests requests = request.aggregations();
        if (requests == null) {
            return null;
        }
        TopHitsSource topHits = scope(List.of(), rescoring).topHits();
        return new ShardAggregations(requests, context, query, environment.breaker(), topHits, request.profile());
    }

    private FetchScope scope(List<InnerHitsDefinition> innerHits, FetchScope.Rescored rescored) {
        return new FetchScope(context, environment.nodeId(), view.shardId(), userQuery, innerHits, rescored);
    }

    private QueryPhase.Wanted firstPage() {
        HitsRequest hits = request.hits();
        int size = hits.size() == 0 ? 0 : atMostAll(Math.max(hits.window(), rescoring.window()));
        Rank after = request.searchAfter().isEmpty()
                ? null
                : sort.after(request.searchAfter(), Integer.MAX_VALUE, context.nowMillis());
        return new QueryPhase.Wanted(
                size, after, shardQuery.scrolling() ? SearchRequest.COUNT_ALL : request.countUpTo());
    }

    private int atMostAll(int size) {
        return Math.clamp(view.reader().numDocs(), 1, size);
    }

    private SearchBudget budget() {
        Duration timeout = request.timeout() == null ? environment.defaultTimeout() : request.timeout();
        return new SearchBudget(RequestScope.current().cancellation(), timeout);
    }

    private String profileId() {
        ShardId shard = view.shardId();
        return "[" + environment.nodeId() + "][" + shard.indexName() + "][" + shard.number() + "]";
    }
}
