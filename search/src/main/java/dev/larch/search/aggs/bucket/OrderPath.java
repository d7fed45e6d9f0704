package dev.larch.search.aggs.bucket;

import dev.larch.common.error.LarchException;
import dev.larch.search.aggs.core.AggregationLevel;
import dev.larch.search.aggs.core.AggregationRequest;
import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.PartialBucket;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.core.SubAggregators;
import dev.larch.search.aggs.result.MetricResult;
import dev.larch.search.aggs.result.PathStep;
import dev.larch.search.aggs.result.ResultPaths;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/**
 * The way from a bucket, through aggregations with a single bucket, to the number that it is ordered by.
 *
 * @param positions of each aggregation on the way within its level
 */
public record OrderPath(List<Integer> positions, AggregationRequest target, PathStep lastStep) {
    static OrderPath resolve(AggregationLevel top, String path) {
        List<Integer> positions = new ArrayList<>();
        AggregationLevel level = top;
        PathStep step = level.firstStep(path);
        while (true) {
            int position = level.indexOf(step.name());
            if (position < 0) {
                throw invalid(
                        path,
                        "The provided aggregation [" + step.name()
                                + "] either does not exist, or is a pipeline aggregation and cannot be used to sort the buckets.");
            }
            positions.add(position);
            AggregationRequest request = level.aggregations().get(position);
            AggregationSpec.Shape shape = request.spec().shape();
            String rest = step.remainder();
            if (!shape.isMetric() && shape != AggregationSpec.Shape.SINGLE_BUCKET) {
                throw invalid(
                        path,
                        "Buckets can only be sorted on a sub-aggregator path that is built out of zero or more "
                                + "single-bucket aggregations within the path and a final single-bucket or a metrics aggregation at the path end.");
            }
            if (shape.isMetric() || rest == null || rest.equals("doc_count") || rest.equals(ResultPaths.COUNT)) {
                return new OrderPath(positions, request, step);
            }
            level = request.inner();
            step = level.firstStep(rest);
        }
    }

    private static LarchException invalid(String path, String problem) {
        return AggregatorSite.executionError("Invalid aggregation order path [" + path + "]. " + problem);
    }

    /** Reads the number of a bucket on a shard, whose aggregators are finished. */
    public double read(SubAggregators top, int bucket, Reduction reduction) {
        Aggregator aggregator = top.get(positions.getFirst());
        for (int position : positions.subList(1, positions.size())) {
            aggregator = ((SingleBucketAggregator) aggregator).inner.get(position);
        }
        if (aggregator instanceof SingleBucketAggregator single) {
            return (double) single.count(bucket);
        }
        try {
            return metric(aggregator.build(bucket), reduction);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Reads the number of a merged bucket, and nothing else inside it. */
    double read(PartialBucket bucket, Reduction reduction) {
        Partial partial = bucket;
        for (int position : positions) {
            partial = ((PartialBucket) partial).partials().get(position);
        }
        return partial instanceof PartialBucket single ? (double) single.docCount() : metric(partial, reduction);
    }

    private double metric(Partial partial, Reduction reduction) {
        return ResultPaths.metric((MetricResult) target.spec().finish(partial, reduction), lastStep);
    }
}
