package dev.larch.search.shard;

import dev.larch.common.json.JsonObject;
import dev.larch.search.aggs.ShardAggregationResults;
import dev.larch.search.hits.Total;
import dev.larch.search.sort.Rank;
import dev.larch.search.suggest.Suggestions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one shard found, before anything is fetched.
 *
 * @param total null if matches were not counted
 * @param ranks the best {@code from + size} documents
 * @param terminatedEarly null unless the search had {@code terminate_after}
 */
public record QueryResult(
        @Nullable Total total,
        float maxScore,
        List<Rank> ranks,
        boolean timedOut,
        @Nullable Boolean terminatedEarly,
        @Nullable ShardAggregationResults aggregations,
        @Nullable Suggestions suggestions,
        @Nullable JsonObject profile) {

    /** The result of a shard that cannot have a match. */
    public static final QueryResult NOTHING =
            new QueryResult(Total.ZERO, Float.NaN, List.of(), false, null, null, null, null);

    private static final long BYTES_PER_RANK = 64;
    private static final long BYTES_PER_SORT_KEY = 48;

    /** About how much heap some ranks take. */
    public static long heapBytesOf(List<Rank> ranks) {
        return ranks.isEmpty()
                ? 0
                : ranks.size()
                        * (BYTES_PER_RANK
                                + BYTES_PER_SORT_KEY * ranks.getFirst().keys().size());
    }
}
