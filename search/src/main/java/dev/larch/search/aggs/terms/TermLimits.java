package dev.larch.search.aggs.terms;

import dev.larch.search.aggs.bucket.Best;
import dev.larch.search.aggs.core.AggregationOptions;

/** How many terms an aggregation returns, from each shard and in the end, and how frequent they must be. */
public record TermLimits(int size, int shardSize, long minDocCount, long shardMinDocCount) {
    /** With {@code exactOrder}, a term among the first of all is among the first of every shard that has it. */
    static TermLimits parse(AggregationOptions options, long defaultMinDocCount, boolean exactOrder) {
        int size = options.positive("size", 10);
        int requested = options.shardSize();
        long minDocCount = options.notNegative("min_doc_count", defaultMinDocCount);
        return new TermLimits(
                size,
                exactOrder && requested < 0 ? size : Best.shardSize(size, requested),
                minDocCount,
                Math.min(minDocCount, options.notNegative("shard_min_doc_count", 0L)));
    }
}
