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
 * @param findings what the first phase has learnt of all shards; null if the query needs nothing of the kind
 */
public record ShardQuery(
        SearchRequest request,
        List<String> aliases,
        List<QuerySpec> filters,
        float boost,
        boolean scrolling,
        @Nullable ScrollSlice slice,
        @Nullable Findings findings) {

    public ShardQuery with(Findings found) {
        return new ShardQuery(request, aliases, filters, boost, scrolling, slice, found);
    }

    /** The same query as part of a search over several shards. */
    public ShardQuery asPart(float indexBoost, boolean scroll, @Nullable ScrollSlice part) {
        return new ShardQuery(request, aliases, filters, indexBoost, scroll, part, findings);
    }
}
