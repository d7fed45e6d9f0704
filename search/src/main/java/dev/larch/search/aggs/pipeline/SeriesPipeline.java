package dev.larch.search.aggs.pipeline;

import dev.larch.search.aggs.core.PipelineRequest;
import dev.larch.search.aggs.core.PipelineSpec;
import dev.larch.search.aggs.result.Bucket;
import dev.larch.search.aggs.result.SingleValueResult;
import java.util.List;

/** A pipeline that reads one number from each bucket of a histogram, in order. */
interface SeriesPipeline extends PipelineSpec.Parent {
    PipelineInput input();

    @Override
    default List<String> paths() {
        return List.of(input().path());
    }

    @Override
    default boolean needsSeries() {
        return true;
    }

    default void emit(PipelineRequest self, Bucket bucket, double value) {
        self.addTo(bucket.results(), SingleValueResult.simple(value, input().format()));
    }

    /** The buckets that are no gap. */
    default List<Bucket> withValues(List<Bucket> buckets) {
        return buckets.stream()
                .filter(bucket -> !Double.isNaN(input().read(bucket)))
                .toList();
    }
}
