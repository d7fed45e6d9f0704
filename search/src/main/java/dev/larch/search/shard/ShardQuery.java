package dev.larch.search.shard;

import dev.larch.search.query.QuerySpec;
import dev.larch.search.request.ScrollSlice;
import dev.larch.search.request.SearchRequest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A search as one shard gets it.
 *
 * @param aliases all aliases of the index, which a query on {@code _index} may name
 * @param filters what an alias or the request's types add to the query
 * @param slice the part of this shard that a sliced scroll covers
 * @param statistics term statistics of all shards, to score with in place of this shard's own
 */
public record ShardQuery(
        SearchRequest request,
        List<String> aliases,
        List<QuerySpec> filters,
        float boost,
        boolean scrolling,
        @Nullable ScrollSlice slice,
        @Nullable TermCensus statistics) {

    public ShardQuery withStatistics(TermCensus census) {
        return new ShardQuery(request, aliases, filters, boost, scrolling, slice, census);
    }

    /** The same query as part of a search over several shards. */
    public ShardQuery asPart(float indexBoost, boolean scroll, @Nullable ScrollSlice part) {
        return new ShardQuery(request, aliases, filters, indexBoost, scroll, part, statistics);
    }
}
