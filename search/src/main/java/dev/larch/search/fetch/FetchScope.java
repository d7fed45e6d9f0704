package dev.larch.search.fetch;

import dev.larch.index.shard.definition.ShardId;
import dev.larch.search.hits.TopHitsSource;
import dev.larch.search.query.InnerHitsDefinition;
import dev.larch.search.query.QueryContext;
import dev.larch.search.sort.Rank;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.search.Explanation;
import org.apache.lucene.search.Query;

/**
 * What the hits of one query are fetched against.
 *
 * @param query what is highlighted and explained
 * @param innerHits the joins of that query whose matches are listed under each hit
 * @param rescored what changes the scores after the query
 */
public record FetchScope(
        QueryContext context,
        String nodeId,
        ShardId shard,
        Query query,
        List<InnerHitsDefinition> innerHits,
        Rescored rescored) {

    /** What happens to scores after the query. By default, nothing. */
    public interface Rescored {
        Rescored NEVER = new Rescored() {};

        /** How many of the best documents it needs to see. */
        default int window() {
            return 0;
        }

        default List<Rank> apply(List<Rank> ranks) throws IOException {
            return ranks;
        }

        /** Extends the query's explanation of a document. */
        default Explanation explain(int doc, Explanation ofQuery) throws IOException {
            return ofQuery;
        }
    }

    FetchScope within(Query innerQuery, List<InnerHitsDefinition> deeperHits) {
        return new FetchScope(context, nodeId, shard, innerQuery, deeperHits, Rescored.NEVER);
    }

    /** What a {@code top_hits} aggregation ranks and fetches with. */
    public TopHitsSource topHits() {
        return request -> {
            FetchSettings.checkInnerWindow("Top hits", "top hits aggregator", request, context);
            return new PlannedHits(request, request.sort().isEmpty() ? this : within(query, List.of()));
        };
    }
}
