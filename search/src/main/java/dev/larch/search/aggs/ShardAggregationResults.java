package dev.larch.search.aggs;

import dev.larch.search.aggs.core.Merging;
import dev.larch.search.aggs.core.Partial;
import java.util.List;

/**
 * What one or more shards found for the aggregations of a request. Merging does not change it, so it may be cached.
 *
 * @param bytes an estimate of the heap that it holds
 */
public record ShardAggregationResults(List<Partial> partials, long bytes) {
    /**
     * Merges the results of neighbouring shards, given in the shards' order, into one that can be merged again. What it
     * builds counts towards the current {@link RequestMemory}.
     */
    public static ShardAggregationResults merge(AggregationRequests requests, List<ShardAggregationResults> parts) {
        List<Partial> merged = Merging.early(requests.top()).inside(partialsOf(parts));
        return new ShardAggregationResults(merged, HeapSize.of(merged));
    }

    static List<List<Partial>> partialsOf(List<ShardAggregationResults> parts) {
        return parts.stream().map(ShardAggregationResults::partials).toList();
    }
}
