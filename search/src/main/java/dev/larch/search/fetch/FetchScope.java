package dev.larch.search.fetch;

import dev.larch.index.shard.ShardId;
import dev.larch.search.hits.TopHitsSource;
import dev.larch.search.query.InnerHitsDefinition;
import dev.larch.search.query.QueryContext;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.search.Explanation;
import org.apache.lucene.search.Query;

/**
 * What the hits of one query are fetched against.
 *
 * @param query what is highlighted and explained
 * @param innerHits the joins of that query whose matches are listed under each hit
 * @param rescored completes the explanation of a document whose score was changed after the query
 */
public record FetchScope(
        QueryContext context,
        String nodeId,
        ShardId shard,
        Query query,
        List<InnerHitsDefinition> innerHits,
        Rescored rescored) {

    /** Extends the query's explanation of a document. */
    @FunctionalInterface
    public interface Rescored {
        Rescored NEVER = (_, explanation) -> explanation;

        Explanation explain(int doc, Explanation ofQuery) throws IOException;
    }

    FetchScope within(Query innerQuery, List<InnerHitsDefinition> deeperHits) {
        return new FetchScope(context, nodeId, shard, innerQuery, deeperHits, Rescored.NEVER);
    }

    /** What a {@code top_hits} aggregation ranks and fetches with. */
    public TopHitsSource topHits() {
        return request -> {
            FetchSettings.checkInnerWindow("Top hits", "top hits aggregator", request, context);
            return new PlannedHits(request, within(query, List.of()));
        };
    }
}
