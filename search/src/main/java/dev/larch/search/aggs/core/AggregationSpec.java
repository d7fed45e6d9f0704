package dev.larch.search.aggs.core;

import dev.larch.search.aggs.result.AggregationResult;
import java.io.IOException;
import java.util.List;

/** The options of one aggregation: a record that can cross the network, and knows each step of its work. */
public interface AggregationSpec {
    /** Makes the aggregator for one shard. */
    Aggregator create(AggregatorSite site) throws IOException;

    /**
     * Merges two or more partials, given in the order of their shards, into one of the same class. Each was built by
     * an aggregator or by an earlier merge. It drops nothing that a later merge could need, so that the answer is the
     * same however neighbours are grouped.
     */
    Partial merge(List<Partial> partials, Merging merging);

    /** Makes the answer from the partial of all shards: cuts to size, fills gaps, and runs final scripts. */
    AggregationResult finish(Partial partial, Reduction reduction);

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
