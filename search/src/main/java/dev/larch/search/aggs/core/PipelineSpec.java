package dev.larch.search.aggs.core;

import dev.larch.search.aggs.result.AggregationResult;
import dev.larch.search.aggs.result.Bucket;
import dev.larch.search.aggs.result.BucketsResult;
import dev.larch.search.aggs.result.NamedResults;
import java.util.List;

/** The options of an aggregation that works on final results: a record that can cross the network. */
public sealed interface PipelineSpec {
    /** The paths that it reads, starting from its siblings. */
    List<String> paths();

    /** Adds a result beside the aggregation whose buckets it sums up. */
    non-sealed interface Sibling extends PipelineSpec {
        AggregationResult compute(NamedResults siblings);
    }

    /** Changes the buckets of the aggregation that it stands in. */
    non-sealed interface Parent extends PipelineSpec {
        /** Returns the buckets that remain. */
        List<Bucket> apply(PipelineRequest self, BucketsResult parent, Reduction reduction);

        /** Whether it reads the buckets as a series, and so needs a histogram without gaps. */
        boolean needsSeries();
    }
}
