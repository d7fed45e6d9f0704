package dev.larch.search.aggs.core;

import dev.larch.search.aggs.result.AggregationResult;
import java.io.IOException;
import java.util.List;

/** The options of one aggregation: a record that can cross the network, and knows both halves of its work. */
public interface AggregationSpec {
    /** Makes the aggregator for one shard. */
    Aggregator create(AggregatorSite site) throws IOException;

    /** Merges what the shards' aggregators built. There is at least one partial. */
    AggregationResult reduce(List<Partial> partials, Reduction reduction);

    Shape shape();

    /** Whether it reads documents that the query does not match. */
    default boolean looksBeyondMatches() {
        return false;
    }

    /** Refuses a place in the tree where this aggregation makes no sense. The parents come outermost first. */
    default void validate(AggregationRequest self, List<AggregationRequest> parents) {}

    /** What an aggregation produces, which settles where it and the pipelines around it may stand. */
    enum Shape {
        /** Numbers, in a few bytes for each owner. */
        SMALL_METRIC,
        /** Numbers, from a sketch or a script's state for each owner. */
        LARGE_METRIC,
        /** Something other than numbers or buckets. */
        DOCUMENT,
        SINGLE_BUCKET,
        BUCKETS,
        /** Buckets in a sequence, in which empty ones are kept. */
        GAPLESS_HISTOGRAM,
        HISTOGRAM;

        public boolean isMetric() {
            return this == SMALL_METRIC || this == LARGE_METRIC;
        }

        public boolean hasSeveralBuckets() {
            return this == BUCKETS || this == GAPLESS_HISTOGRAM || this == HISTOGRAM;
        }

        public boolean takesSubAggregations() {
            return this == SINGLE_BUCKET || hasSeveralBuckets();
        }
    }
}
