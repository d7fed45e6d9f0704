package dev.larch.search.aggs;

import dev.larch.search.aggs.core.Partial;
import java.util.List;

/**
 * What one shard found for the aggregations of a request. Merging does not change it, so it may be cached.
 *
 * @param bytes an estimate of the heap that it holds
 */
public record ShardAggregationResults(List<Partial> partials, long bytes) {}
