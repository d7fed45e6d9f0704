package dev.larch.search.aggs.pipeline;

import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.result.Bucket;
import java.util.List;

/** The options of a pipeline that reads one path. */
public record PipelineInput(String path, GapPolicy gaps, ValueFormat format) {
    static final String BUCKETS_PATH = "buckets_path";

    static PipelineInput parse(AggregationOptions options) {
        List<String> paths = options.fields().strings(BUCKETS_PATH);
        if (paths.isEmpty()) {
            throw LarchException.parsing("Missing required field [buckets_path] for " + options.type()
                    + " aggregation [" + options.name() + "]");
        }
        if (paths.size() > 1) {
            throw LarchException.validation(
                    "buckets_path must contain a single entry for aggregation [" + options.name() + "]");
        }
        return new PipelineInput(paths.getFirst(), GapPolicy.parse(options), parseFormat(options));
    }

    static ValueFormat parseFormat(AggregationOptions options) {
        String pattern = options.fields().string("format");
        return pattern == null ? ValueFormat.RAW : new ValueFormat.Decimal(pattern);
    }

    double read(Bucket bucket) {
        return gaps.read(bucket, path);
    }
}
