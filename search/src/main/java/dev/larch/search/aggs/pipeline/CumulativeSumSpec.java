package dev.larch.search.aggs.pipeline;

import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.PipelineRequest;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.Bucket;
import dev.larch.search.aggs.result.BucketsResult;
import java.util.List;

/** {@code cumulative_sum}: the running total. */
public record CumulativeSumSpec(PipelineInput input) implements SeriesPipeline {
    public static CumulativeSumSpec parse(AggregationOptions options) {
        return new CumulativeSumSpec(PipelineInput.parse(options));
    }

    @Override
    public List<Bucket> apply(PipelineRequest self, BucketsResult parent, Reduction reduction) {
        double total = 0;
        for (Bucket bucket : parent.buckets()) {
            total += GapPolicy.INSERT_ZEROS.read(bucket, input.path());
            emit(self, bucket, total);
        }
        return parent.buckets();
    }
}
