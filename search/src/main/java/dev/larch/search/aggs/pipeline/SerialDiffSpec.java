package dev.larch.search.aggs.pipeline;

import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.PipelineRequest;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.Bucket;
import dev.larch.search.aggs.result.BucketsResult;
import java.util.List;

/** {@code serial_diff}: each value less the one {@code lag} buckets before it. */
public record SerialDiffSpec(PipelineInput input, int lag) implements SeriesPipeline {
    public static SerialDiffSpec parse(AggregationOptions options) {
        return new SerialDiffSpec(PipelineInput.parse(options), options.positive("lag", 1));
    }

    @Override
    public List<Bucket> apply(PipelineRequest self, BucketsResult parent, Reduction reduction) {
        List<Bucket> buckets = parent.buckets();
        for (int index = lag; index < buckets.size(); index++) {
            double difference = input.read(buckets.get(index)) - input.read(buckets.get(index - lag));
            if (!Double.isNaN(difference)) {
                emit(self, buckets.get(index), difference);
            }
        }
        return buckets;
    }
}
